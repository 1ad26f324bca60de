// What the changes of a zone's clocks do to its days. Times are seconds since 1970.
import { civilFromDays, daysFromCivil, daysInMonth } from './calendar.js';
import { clockChanges, DAY_SECONDS, offsetAt, offsetOfLocal, startOfYear } from './time-zone.js';
import type { ClockChange, Round, Zone } from './time-zone.js';

/** The present is no earlier than this. It is fixed, so that no output depends on the day it is made. */
export const PRESENT = startOfYear(2025);

/** Nearly every region has repeated some odd hour before this year, so those are not looked for. */
export const FIRST_YEAR_OF_REPEATS = 2000;

const CHANGES = new Map<Zone, readonly ClockChange[]>();

/** Zone data is not reliable before 1970, and by 2060 today's rules have met every kind of year. */
export function changesSince1970(zone: Zone): readonly ClockChange[] {
  const changes = CHANGES.get(zone) ?? clockChanges(zone, 0, startOfYear(2060));
  CHANGES.set(zone, changes);
  return changes;
}

export function hasOneOffset(zone: Zone): boolean {
  return changesSince1970(zone).length === 0;
}

/** Whether the zone has no offsets but a summer's and a winter's. */
export function hasTwoOffsets(zone: Zone): boolean {
  return new Set(changesSince1970(zone).flatMap(({ before, after }) => [before, after])).size === 2;
}

/** Whether the clocks show a time of day, in seconds, exactly once on every day. */
export function comesOnceADay(timeOfDay: number, zone: Zone): boolean {
  return changesSince1970(zone).every(({ at, before, after }) => {
    const sinceEdge = timeOfDay - ((at + Math.min(before, after)) % DAY_SECONDS);
    return (sinceEdge + DAY_SECONDS) % DAY_SECONDS >= Math.abs(after - before);
  });
}

export interface CalendarMove {
  readonly unit: 'day' | 'month';
  /** Negative toward the past. */
  readonly count: number;
}

/**
 * When the clocks show the same time of day so many days or months after an instant. If they repeat
 * that time, it keeps the instant's offset where it can. If they skip it, it moves on by the gap.
 */
export function afterMove(instant: number, { unit, count }: CalendarMove, zone: Zone): number {
  const offset = offsetAt(zone, instant);
  const day = Math.floor((instant + offset) / DAY_SECONDS);
  const sameOffset =
    instant + (unit === 'day' ? count : monthsAfter(day, count) - day) * DAY_SECONDS;
  if (offsetAt(zone, sameOffset) === offset) return sameOffset;
  return sameOffset + offset - offsetOfLocal(zone, sameOffset + offset);
}

/** So many months after a day. A day that the month lacks becomes its last. */
export function monthsAfter(days: number, months: number): number {
  const from = civilFromDays(days);
  const index = from.year * 12 + from.month - 1 + months;
  const [year, month] = [Math.floor(index / 12), (((index % 12) + 12) % 12) + 1];
  return daysFromCivil(year, month, Math.min(from.day, daysInMonth(year, month)));
}

/**
 * The round that a move is sure to land in, if it lands in a repeated hour. A short one passes no
 * other change, so it comes with the offset of the round that is nearer.
 */
export function roundReached({ unit, count }: CalendarMove, zone: Zone): Round | undefined {
  const reach = (Math.abs(count) * (unit === 'month' ? 31 : 1) + 1) * DAY_SECONDS;
  const isShort = changesSince1970(zone).every(({ at, before, after }, index, all) => {
    const passed = all[count < 0 ? index + 1 : index - 1];
    return after > before || passed === undefined || Math.abs(passed.at - at) > reach;
  });
  if (count === 0 || !isShort) return undefined;
  return count < 0 ? 'last' : 'first';
}
