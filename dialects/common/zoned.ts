// The zoned type of PostgreSQL and DuckDB.
import { text } from '#ir/build';
import { exactValue, textValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { TIME_INTERVAL } from '#ir/types';
import { form, keyword, op, operandsOf, typed } from '#target';
import type { Mapping, Site, ZonedType } from '#target';
import { atTimeZone, fieldOf, intervalOf } from './time.js';
import { zoneMappings } from './zones.js';

/** `INTERVAL '1 day'` would be a day on the session's calendar, where `'24 hours'` is not. */
const addUnits: Mapping<'addUnits'> = ([time, count], site) => {
  const field = fieldOf(site);
  const known = exactValue(count);
  if (known === undefined) return op('+', time, intervalOf(count, field));
  const size = known < 0n ? -known : known;
  const length = form`INTERVAL ${text(`${size} ${field}${size === 1n ? '' : 's'}`)}`;
  return op(known < 0n ? '-' : '+', time, typed(TIME_INTERVAL, length));
};

/** Text with an offset is read as an instant to begin with. */
function ofUtcClock(clock: Expression, { node }: Site<Call>): Expression {
  const [source] = node.args;
  const readsText =
    source?.kind === 'cast'
      ? source.operand.type.kind === 'string'
      : source?.kind === 'call' && source.name === 'parseTime';
  const [instant, zone] = readsText ? operandsOf(clock, 'AT TIME ZONE') : [];
  return instant && textValue(zone) === 'UTC' ? instant : atTimeZone(clock, 'UTC');
}

export const TIMESTAMPTZ: ZonedType = {
  name: () => 'TIMESTAMPTZ',
  literal: (inUtc) => form`TIMESTAMPTZ ${text(`${inUtc}+00`)}`,
  utcClock: (instant) => atTimeZone(instant, 'UTC'),
  ofUtcClock,
  functions: {
    ...zoneMappings({ fromUtc: atTimeZone, toUtc: atTimeZone, takes: 'last' }),
    addUnits,
    currentTimestamp: () => keyword('CURRENT_TIMESTAMP'),
  },
};
