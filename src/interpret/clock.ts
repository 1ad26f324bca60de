// Calendar arithmetic on the interpreter's dates and timestamps.
import { civilFromDays, daysFromCivil } from '#ir/calendar';
import type { TimeField } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import { isMonthInterval, type SqlType } from '#ir/types';
import { afterMove, monthsAfter } from '#ir/zone-days';
import {
  add,
  divideFlooring,
  divideTruncating,
  floorTo,
  modulo,
  multiply,
  subtract,
  tenToThe,
} from './exact.js';
import type { Exact } from './value.js';

export const SECOND = 1_000_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The date that a timestamp falls on. */
export function dayOf(time: Exact): number {
  return Number(divideFlooring(time, DAY));
}

/** The microseconds since midnight. */
export function timeOfDay(time: Exact): number {
  return Number(modulo(time, DAY));
}

export function timestampAt(days: number, microseconds = 0): Exact {
  return add(multiply(days, DAY), microseconds);
}

/** Drops the digits of a second that the type does not hold. */
export function toPrecision(time: Exact, type: SqlType): Exact {
  const dropped = type.kind === 'timestamp' ? 6 - type.precision : 0;
  return dropped > 0 ? floorTo(time, tenToThe(dropped)) : time;
}

/** Monday is 1 and Sunday 7. */
function isoWeekday(days: number): number {
  return Number(modulo(days + 3, 7)) + 1;
}

function dayOfYear(days: number): number {
  return days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;
}

/** Keeps the day of the month, or else takes the month's last. */
export function addMonths(time: Exact, months: Exact): Exact {
  return timestampAt(monthsAfter(dayOf(time), Number(months)), timeOfDay(time));
}

/** Adds an interval's months or whole days on the zone's calendar. The rest of it then elapses. */
export function addInZone(time: Exact, length: Exact, interval: SqlType, zone: Zone): Exact {
  const isMonths = isMonthInterval(interval);
  const count = Number(isMonths ? length : divideTruncating(length, DAY));
  const rest = isMonths ? 0 : subtract(length, multiply(count, DAY));
  const seconds = Number(divideFlooring(time, SECOND));
  const passed = afterMove(seconds, { unit: isMonths ? 'month' : 'day', count }, zone) - seconds;
  return add(add(time, multiply(passed, SECOND)), rest);
}

/** The Thursday of a week decides which year the week belongs to. */
function thursdayOf(time: Exact): number {
  return dayOf(time) - isoWeekday(dayOf(time)) + 4;
}

export const FIELD_READERS: Readonly<Record<TimeField, (time: Exact) => number>> = {
  year: (time) => civilFromDays(dayOf(time)).year,
  quarter: (time) => Math.ceil(civilFromDays(dayOf(time)).month / 3),
  month: (time) => civilFromDays(dayOf(time)).month,
  week: (time) => Math.ceil(dayOfYear(thursdayOf(time)) / 7),
  day: (time) => civilFromDays(dayOf(time)).day,
  hour: (time) => Math.floor(timeOfDay(time) / HOUR),
  minute: (time) => Math.floor((timeOfDay(time) % HOUR) / MINUTE),
  second: (time) => Math.floor((timeOfDay(time) % MINUTE) / SECOND),
  millisecond: (time) => Math.floor((timeOfDay(time) % SECOND) / 1000),
  microsecond: (time) => timeOfDay(time) % SECOND,
  isoYear: (time) => civilFromDays(thursdayOf(time)).year,
  dayOfWeek: (time) => (isoWeekday(dayOf(time)) % 7) + 1,
  isoDayOfWeek: (time) => isoWeekday(dayOf(time)),
  dayOfYear: (time) => dayOfYear(dayOf(time)),
};
