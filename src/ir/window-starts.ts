// Where fixed windows start on a zone's clocks, for those who tell people of it.
import { clockText, floorQuotient, floorRemainder } from './calendar.js';
import { MICROSECONDS, namesOf } from './time.js';
import { clockChanges, offsetAt, startOfYear, type Zone } from './time-zone.js';
import { PRESENT } from './zone-days.js';

const { day: DAY, second: SECOND, week: WEEK } = MICROSECONDS;
const NEAR_FUTURE = startOfYear(2027);
const WEEKDAYS = namesOf({ kind: 'name', field: 'weekday', style: 'full' });

/** The offsets that the zone's present rules have, in microseconds and from the least. */
export function presentOffsets(zone: Zone): bigint[] {
  const later = clockChanges(zone, PRESENT, NEAR_FUTURE).map(({ after }) => after);
  const offsets = [...new Set([offsetAt(zone, PRESENT), ...later])];
  return offsets.sort((a, b) => a - b).map((seconds) => BigInt(seconds) * SECOND);
}

/** Whether windows that start at this pace do so at the same times on each day that has a start. */
export function keepsTimeOfDay(period: bigint): boolean {
  return period % DAY === 0n || DAY % period === 0n;
}

export function weekdayOf(time: bigint): string {
  // 1970 began on a Thursday.
  return WEEKDAYS[Number(floorRemainder(floorQuotient(time, DAY) + 3n, 7n))] ?? '';
}

/**
 * The first time of day at which a window starts, on clocks with these offsets, such as
 * `19:00 or 20:00`. Weekly windows have their weekday too.
 */
export function localStarts(start: bigint, period: bigint, offsets: readonly bigint[]): string {
  const texts = offsets.map((offset) => {
    const timeOfDay = floorRemainder(start + offset, period < DAY ? period : DAY);
    const clock = clockText(Number(timeOfDay)).replace(/:00$/, '');
    return period % WEEK === 0n ? `${weekdayOf(start + offset)} ${clock}` : clock;
  });
  return [...new Set(texts)].join(' or ');
}
