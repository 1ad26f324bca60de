import { isNow } from '#common/short-moves';
import { fieldOf } from '#common/time';
import { zoneMappings } from '#common/zones';
import { integer, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { BIGINT } from '#ir/types';
import { castTo, fn, form, keyword, typed, type ZonedType } from '#target';
import { intervalOf, partName } from './time.js';

const clockIn = (instant: Expression, zone: Expression): Expression =>
  fn('datetime', instant, zone);
const instantIn = (clock: Expression, zone: Expression): Expression => fn('timestamp', clock, zone);
const { fromUtc, toUtc, eitherToUtc } = zoneMappings({
  fromUtc: clockIn,
  toUtc: instantIn,
  takes: 'first',
});

const EPOCH_UNITS: Readonly<Record<string, string>> = {
  second: 'seconds',
  millisecond: 'millis',
  microsecond: 'micros',
};

export const zoned: ZonedType = {
  name: () => 'TIMESTAMP',
  literal: (inUtc) => form`TIMESTAMP ${text(`${inUtc}+00`)}`,
  utcClock: (instant) => clockIn(instant, text('UTC')),
  ofUtcClock: (clock) => instantIn(clock, text('UTC')),
  dateIn: (instant, zone) =>
    isNow(instant) ? fn('current_date', zone) : fn('date', instant, zone),
  startIn: (instant, unit, zone) => fn('timestamp_trunc', instant, keyword(partName(unit)), zone),
  functions: {
    fromUtc,
    toUtc,
    eitherToUtc,
    addUnits: ([time, given], site) => {
      const known = exactValue(given) ?? 0n;
      const count = given.type.kind === 'integer' ? given : castTo(BIGINT, given);
      return known < 0n
        ? fn('timestamp_sub', time, intervalOf(integer(-known), fieldOf(site)))
        : fn('timestamp_add', time, intervalOf(count, fieldOf(site)));
    },
    timeBetween: ([end, start], { node }) =>
      typed(node.type, fn('timestamp_diff', end, start, keyword('MICROSECOND'))),
    toEpoch: ([time], site) => fn(`unix_${EPOCH_UNITS[fieldOf(site)]}`, time),
    fromEpoch: ([count], site) => fn(`timestamp_${EPOCH_UNITS[fieldOf(site)]}`, count),
    currentTimestamp: () => fn('current_timestamp'),
  },
};
