import { cannotHold } from '#common/syntax';
import { text } from '#ir/build';
import type { Call, Expression } from '#ir/target-tree';
import { castTo, fn, keyword, type Site, type ZonedType } from '#target';
import { TIME } from './time.js';

/** Flink converts between its two timestamps only in the session's zone. */
function castInUtc(time: Expression, site: Site<Call>): Expression {
  const help = "Start the job with SET 'table.local-time-zone' = 'UTC'.";
  site.warn('assumed-session-zone', "Assumed that the target's session is in UTC.", help);
  return castTo(site.node.type, time);
}

function literal(inUtc: string): Expression {
  const [seconds, fraction = ''] = inUtc.split('.');
  if (fraction.length > 3) {
    cannotHold('Flink', 'a constant instant with microseconds', 'Give it in whole milliseconds.');
  }
  const parts = [`${seconds}.${fraction.padEnd(3, '0')}`, 'yyyy-MM-dd HH:mm:ss.SSS', 'UTC'];
  return fn('TO_TIMESTAMP_LTZ', ...parts.map(text));
}

export const zoned: ZonedType = {
  name: ({ precision }) => `TIMESTAMP_LTZ(${precision})`,
  literal,
  utcClock: castInUtc,
  ofUtcClock: castInUtc,
  functions: { addUnits: TIME.addUnits, currentTimestamp: () => keyword('CURRENT_TIMESTAMP') },
};
