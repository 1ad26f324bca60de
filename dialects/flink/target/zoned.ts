import { integer, text } from '#ir/build';
import type { Call, Expression } from '#ir/target-tree';
import { castTo, keyword, type Site, type ZonedType } from '#target';

/** Flink converts between its two timestamps only in the session's zone. */
function castInUtc(time: Expression, site: Site<Call>): Expression {
  const help = "Start the job with SET 'table.local-time-zone' = 'UTC'.";
  site.warn('assumed-session-zone', "Assumed that the target's session is in UTC.", help);
  return castTo(site.node.type, time);
}

export const zoned: ZonedType = {
  name: ({ precision }) => `TIMESTAMP_LTZ(${precision})`,
  literal: (inUtc, type) => castTo(type, text(inUtc)),
  utcClock: castInUtc,
  ofUtcClock: castInUtc,
  functions: { currentTimestamp: () => keyword('CURRENT_TIMESTAMP') },
};
