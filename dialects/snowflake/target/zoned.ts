// A cast from TIMESTAMP_NTZ would read it in the session's zone, so that way leads through the epoch.
import { zoneMappings } from '#common/zones';
import { integer, text } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { DATE, TIMESTAMP } from '#ir/types';
import { castTo, fn, rawText, type ZonedType } from '#target';
import { TIME } from './time.js';

function clockIn(instant: Expression, zone: Expression): Expression {
  return castTo(TIMESTAMP, fn('convert_timezone', zone, instant));
}

function ofUtcClock(clock: Expression): Expression {
  return fn('to_timestamp_ltz', fn('date_part', rawText('epoch_microsecond'), clock), integer(6));
}

export const zoned: ZonedType = {
  name: ({ precision }, use) =>
    use === 'column' ? `TIMESTAMP_LTZ(${precision})` : 'TIMESTAMP_LTZ',
  literal: (inUtc, type) => castTo(type, text(`${inUtc} +00:00`)),
  utcClock: (instant) => clockIn(instant, text('UTC')),
  ofUtcClock,
  dateIn: (instant, zone) => castTo(DATE, fn('convert_timezone', zone, instant)),
  functions: {
    fromUtc: zoneMappings({
      fromUtc: clockIn,
      toUtc: (clock, zone) => ofUtcClock(fn('convert_timezone', zone, text('UTC'), clock)),
    }).fromUtc,
    addUnits: TIME.addUnits,
    currentTimestamp: () => fn('current_timestamp'),
  },
};
