// The proleptic Gregorian calendar. Dates are days, and timestamps microseconds, since 1970.
import { MICROSECONDS } from './time.js';
import {
  DAY_SECONDS,
  lastOffsetOfLocal,
  offsetAt,
  offsetOfLocal,
  readZone,
  type Zone,
} from './time-zone.js';

// The calendar repeats every 400 years. Counting years from March puts the leap day last.
const DAYS_PER_ERA = 146_097;
const DAYS_FROM_YEAR_ZERO_TO_1970 = 719_468;

export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = Math.floor(marchYear / 400);
  const yearOfEra = marchYear - era * 400;
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return era * DAYS_PER_ERA + daysBeforeYear(yearOfEra) + dayOfYear - DAYS_FROM_YEAR_ZERO_TO_1970;
}

export function civilFromDays(days: number): { year: number; month: number; day: number } {
  const shifted = days + DAYS_FROM_YEAR_ZERO_TO_1970;
  const era = Math.floor(shifted / DAYS_PER_ERA);
  const dayOfEra = shifted - era * DAYS_PER_ERA;
  const leapDays =
    Math.floor(dayOfEra / 1460) - Math.floor(dayOfEra / 36_524) + Math.floor(dayOfEra / 146_096);
  const yearOfEra = Math.floor((dayOfEra - leapDays) / 365);
  const dayOfYear = dayOfEra - daysBeforeYear(yearOfEra);
  const monthFromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const month = ((monthFromMarch + 2) % 12) + 1;
  const day = dayOfYear - Math.floor((153 * monthFromMarch + 2) / 5) + 1;
  return { year: era * 400 + yearOfEra + (month <= 2 ? 1 : 0), month, day };
}

function daysBeforeYear(yearOfEra: number): number {
  return yearOfEra * 365 + Math.floor(yearOfEra / 4) - Math.floor(yearOfEra / 100);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** `daysFromCivil` for a date that may not exist, such as the 30th of February. */
export function dayNumber(year: number, month: number, day: number): number | undefined {
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  return daysFromCivil(year, month, day);
}

/** The remainder that has the sign of the divisor, as time before 1970 needs. */
export function floorRemainder(dividend: bigint, divisor: bigint): bigint {
  return ((dividend % divisor) + divisor) % divisor;
}

export function floorQuotient(dividend: bigint, divisor: bigint): bigint {
  return (dividend - floorRemainder(dividend, divisor)) / divisor;
}

function padded(value: number, digits: number): string {
  return String(value).padStart(digits, '0');
}

/** `YYYY-MM-DD`. */
export function dateText(days: number): string {
  const { year, month, day } = civilFromDays(days);
  return `${year < 0 ? '-' : year > 9999 ? '+' : ''}${padded(Math.abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

const TWO_DIGITS = Array.from({ length: 60 }, (_, n) => padded(n, 2));

/** The microseconds since midnight as `HH:MM:SS`, then the fraction without its trailing zeros. */
export function clockText(microseconds: number): string {
  const seconds = Math.floor(microseconds / 1_000_000);
  const hour = TWO_DIGITS[Math.floor(seconds / 3600)];
  const whole = `${hour}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}:${TWO_DIGITS[seconds % 60]}`;
  let fraction = microseconds % 1_000_000;
  if (fraction === 0) return whole;
  let digits = 6;
  for (; fraction % 10 === 0; digits--) fraction /= 10;
  return `${whole}.${padded(fraction, digits)}`;
}

export function timestampText(microseconds: bigint): string {
  const days = Number(floorQuotient(microseconds, MICROSECONDS.day));
  return `${dateText(days)} ${clockText(Number(floorRemainder(microseconds, MICROSECONDS.day)))}`;
}

const DATE_PATTERN = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const CLOCK_PATTERN = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?\s*(\D.*)?)?)?$/s;

/** Reads `YYYY[-M[-D[ anything]]]`, as a cast does. */
export function parseDate(text: string): number | undefined {
  const match = DATE_PATTERN.exec(text.trim());
  if (match === null) return undefined;
  return dayNumber(Number(match[1]), Number(match[2] ?? 1), Number(match[3] ?? 1));
}

/** Reads `H[:M[:S[.fraction][zone]]]` as the microseconds since midnight, and the zone. */
export function parseClock(
  text: string,
  usual: Zone = 0,
): { microseconds: number; zone: Zone } | undefined {
  const match = CLOCK_PATTERN.exec(text);
  if (match === null) return undefined;
  const [hour, minute, second] = [Number(match[1]), Number(match[2] ?? 0), Number(match[3] ?? 0)];
  const zone = match[5] === undefined ? usual : readZone(match[5]);
  if (hour > 23 || minute > 59 || second > 59 || zone === undefined) return undefined;
  const fraction = Number((match[4] ?? '').slice(0, 6).padEnd(6, '0'));
  return { microseconds: ((hour * 60 + minute) * 60 + second) * 1_000_000 + fraction, zone };
}

/** Reads a date and an optional time of day, as a cast does. Text with no zone is in `usual`. */
export function parseTimestamp(
  text: string,
  ignoresZone = false,
  usual: Zone = 0,
): bigint | undefined {
  const days = parseDate(text);
  const clock = parseClock(DATE_PATTERN.exec(text.trim())?.[4] ?? '0', usual);
  if (days === undefined || clock === undefined) return undefined;
  return instantOf(days, clock.microseconds, ignoresZone ? 0 : clock.zone);
}

/** When clocks in the zone show that day and time of day. */
export function instantOf(days: number, microseconds: number, zone: Zone = 0): bigint {
  const midnight = days * DAY_SECONDS;
  const offset = offsetOfLocal(zone, midnight + Math.floor(microseconds / 1_000_000));
  return BigInt(midnight - offset) * MICROSECONDS.second + BigInt(microseconds);
}

/** What clocks in the zone show at an instant. Both count microseconds. */
export function shownAt(instant: bigint, zone: Zone): bigint {
  return instant + BigInt(offsetAt(zone, wholeSeconds(instant))) * MICROSECONDS.second;
}

/** When clocks in the zone first show a time. One that they skip moves on by the gap. */
export function instantShowing(shown: bigint, zone: Zone): bigint {
  return shown - BigInt(offsetOfLocal(zone, wholeSeconds(shown))) * MICROSECONDS.second;
}

/** The same, where they show it twice, in the last round. */
export function lastInstantShowing(shown: bigint, zone: Zone): bigint {
  return shown - BigInt(lastOffsetOfLocal(zone, wholeSeconds(shown))) * MICROSECONDS.second;
}

function wholeSeconds(time: bigint): number {
  return Number(floorQuotient(time, MICROSECONDS.second));
}
