// The zoned type of PostgreSQL and DuckDB.
import { text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { MICROSECONDS, wholeUnits } from '#ir/time';
import { TIME_INTERVAL } from '#ir/types';
import { form, keyword, op, typed } from '#target';
import type { Mapping, Site, ZonedType } from '#target';
import { atTimeZone, beforeAtUtc, fieldOf, intervalOf } from './time.js';
import { zoneMappings } from './zones.js';

/** `INTERVAL '1 day'` would be a day on the session's calendar, where `'24 hours'` is not. */
function elapsed(microseconds: bigint): Expression {
  const whole = wholeUnits(microseconds);
  const unit = MICROSECONDS[whole.unit] > MICROSECONDS.hour ? 'hour' : whole.unit;
  const count = microseconds / MICROSECONDS[unit];
  return typed(TIME_INTERVAL, form`INTERVAL ${text(`${count} ${unit}${count === 1n ? '' : 's'}`)}`);
}

const addUnits: Mapping<'addUnits'> = ([time, count], site) => {
  const interval = intervalOf(count, fieldOf(site));
  const length = exactValue(interval);
  if (length === undefined) return op('+', time, interval);
  return length < 0n ? op('-', time, elapsed(-length)) : op('+', time, elapsed(length));
};

/** Text with an offset is read as an instant to begin with. */
function ofUtcClock(clock: Expression, { node }: Site<Call>): Expression {
  const [source] = node.args;
  const readsText =
    source?.kind === 'cast'
      ? source.operand.type.kind === 'string'
      : source?.kind === 'call' && source.name === 'parseTime';
  return (readsText ? beforeAtUtc(clock) : undefined) ?? atTimeZone(clock, 'UTC');
}

export const TIMESTAMPTZ: ZonedType = {
  name: () => 'TIMESTAMPTZ',
  literal: (inUtc) => form`TIMESTAMPTZ ${text(`${inUtc}+00`)}`,
  utcClock: (instant) => atTimeZone(instant, 'UTC'),
  ofUtcClock,
  elapsed,
  functions: {
    ...zoneMappings({ fromUtc: atTimeZone, toUtc: atTimeZone, takes: 'last' }),
    addUnits,
    currentTimestamp: () => keyword('CURRENT_TIMESTAMP'),
  },
};
