import { civilFromDays, dayNumber, daysFromCivil, daysInMonth } from '#ir/calendar';
import type { TIME_FUNCTIONS } from '#ir/catalogue/time';
import type { Call, SqlType } from '#ir/source-tree';
import { isCalendarUnit, isFixedUnit, MICROSECONDS, MONTHS, type TimeField } from '#ir/time';
import { lastOffsetOfLocal, offsetAt, offsetOfLocal, readZone, type Zone } from '#ir/time-zone';
import { scaleOf } from '#ir/types';
import { DiagnosticError } from '#text';
import {
  addInZone,
  addMonths,
  DAY,
  dayOf,
  FIELD_READERS,
  SECOND,
  timeOfDay,
  timestampAt,
  toPrecision,
} from '../clock.js';
import * as whole from '../exact.js';
import { invalidArgument, overflow } from '../failure.js';
import type { Exact } from '../value.js';
import { argumentType, lastResult, plain, typed, type Builder, type Builders } from './builder.js';
import { timeFormatter, timeParser } from './time-pattern.js';

export const TIME_BUILDERS: Builders<typeof TIME_FUNCTIONS> = {
  datePart: typed((call) => {
    const [read, widen] = [FIELD_READERS[fieldOf(call)], toTimestamp(argumentType(call, 0))];
    return (time: Exact) => read(widen(time));
  }),
  truncateTime: typed((call) => onTimestamps(call.type, (time) => truncate(time, fieldOf(call)))),
  addInterval: typed((call) => shifter(call.type, argumentType(call, 1))),
  subtractInterval: typed((call) => {
    const shift = shifter(call.type, argumentType(call, 1));
    return (time: Exact, interval: Exact) => shift(time, whole.negate(interval));
  }),
  addUnits: typed((call) => {
    const unit = isCalendarUnit(fieldOf(call)) ? 'month' : 'microsecond';
    const [shift, length] = [shifter(call.type, { kind: 'interval', unit }), unitLength(call)];
    return (time: Exact, count: Exact) => shift(time, whole.multiply(count, length));
  }),
  toInterval: typed(inUnits),
  daysBetween: plain(whole.subtract),
  unitsBetween: typed((call) => {
    const length = unitLength(call);
    const elapsed = isCalendarUnit(fieldOf(call)) ? wholeMonths : whole.subtract;
    return (start: Exact, end: Exact) => whole.divideTruncating(elapsed(end, start), length);
  }),
  monthsBetween: plain(monthsBetween),
  timeBetween: plain(whole.subtract),
  lastDay: plain((days: number) => {
    const { year, month } = civilFromDays(days);
    return daysFromCivil(year, month, daysInMonth(year, month));
  }),
  makeDate: plain((year: number, month: number, day: number) => {
    const days = Math.abs(year) < 1e6 ? dayNumber(year, month, day) : undefined;
    if (days !== undefined) return days;
    throw invalidArgument(`There is no date with year ${year}, month ${month} and day ${day}.`);
  }),
  toEpoch: typed((call) => {
    const length = unitLength(call);
    return (time: Exact) => whole.divideFlooring(time, length);
  }),
  fromEpoch: typed(inUnits),
  formatTime: typed((call) => timeFormatter(call.pattern ?? [])),
  parseTime: typed((call) => timeParser(call.pattern ?? [])),
  fromUtc: zoneShift(offsetAt),
  toUtc: zoneShift((zone, shown) => -offsetOfLocal(zone, shown)),
  lastToUtc: zoneShift((zone, shown) => -lastOffsetOfLocal(zone, shown)),
  eitherToUtc: zoneShift((zone, shown) => -offsetOfLocal(zone, shown)),
  addInZone: typed((call) => {
    const [find, type] = [lastResult(zoneNamed), argumentType(call, 1)];
    const fit = whole.rangeCheck(call.type);
    return (time: Exact, length: Exact, name: string) =>
      fit(addInZone(time, length, type, find(name)));
  }),
  currentDate: typed((_call, runtime) => () => dayOf(runtime.now)),
  currentTimestamp: typed(
    ({ type }, runtime) =>
      () =>
        toPrecision(runtime.now, type),
  ),
  processingTime: (call) => () => {
    throw new DiagnosticError(
      'processing-time',
      call.span,
      'Stored rows have no processing time, only an order of arrival.',
      'Name a stored timestamp column to stand in for it, with --proctime COLUMN.',
    );
  },
};

function fieldOf(call: Call): TimeField {
  if (call.field === undefined) throw new Error(`A call of ${call.name} has no field.`);
  return call.field;
}

/** The months or microseconds in one of the call's units. */
function unitLength(call: Call): number {
  const field = fieldOf(call);
  if (isCalendarUnit(field)) return Number(MONTHS[field]);
  if (isFixedUnit(field)) return Number(MICROSECONDS[field]);
  throw new Error(`${field} is not a unit.`);
}

/** Turns a number of the call's units into months or microseconds. */
function inUnits(call: Call): (count: Exact) => Exact {
  const type = argumentType(call, 0);
  const [length, fit] = [unitLength(call), whole.rangeCheck(call.type)];
  if (type.kind !== 'float') {
    const divisor = whole.tenToThe(scaleOf(type));
    return (count) => fit(whole.divideTruncating(whole.multiply(count, length), divisor));
  }
  return (count) => {
    const total = Math.trunc(Number(count) * length);
    if (!Number.isFinite(total)) throw overflow('a timestamp');
    return fit(whole.exactFromWhole(total));
  };
}

function toTimestamp(type: SqlType): (time: Exact) => Exact {
  return type.kind === 'date' ? (days) => timestampAt(Number(days)) : (time) => time;
}

type Shift = (time: Exact, amount: Exact) => Exact;

/** Makes a change to timestamps work on the type, which may be a date. */
function onTimestamps(type: SqlType, change: Shift): Shift {
  const [widen, fit] = [toTimestamp(type), whole.rangeCheck(type)];
  const narrow = type.kind === 'date' ? dayOf : (time: Exact) => time;
  return (time, amount) => fit(narrow(change(widen(time), amount)));
}

/** Adds an interval to a date or a timestamp. */
export function shifter(type: SqlType, interval: SqlType): Shift {
  if (interval.kind !== 'interval' || interval.unit !== 'month')
    return onTimestamps(type, whole.add);
  const fit = whole.rangeCheck(interval);
  return onTimestamps(type, (time, months) => addMonths(time, fit(months)));
}

function truncate(time: Exact, unit: TimeField): Exact {
  if (unit === 'week') return timestampAt(dayOf(time) - FIELD_READERS.isoDayOfWeek(time) + 1);
  if (isFixedUnit(unit)) return whole.floorTo(time, Number(MICROSECONDS[unit]));
  if (!isCalendarUnit(unit)) throw new Error(`${unit} is not a unit.`);
  const { year, month } = civilFromDays(dayOf(time));
  return timestampAt(daysFromCivil(year, month - ((month - 1) % Number(MONTHS[unit])), 1));
}

/** A time as a count of months, and its day within the last of them. */
function monthPosition(time: Exact): { months: number; day: number; isLastDay: boolean } {
  const { year, month, day } = civilFromDays(dayOf(time));
  return { months: year * 12 + month, day, isLastDay: day === daysInMonth(year, month) };
}

function wholeMonths(end: Exact, start: Exact): Exact {
  if (end < start) return whole.negate(wholeMonths(start, end));
  const [to, from] = [monthPosition(end), monthPosition(start)];
  const fallsShort = to.day * DAY + timeOfDay(end) < from.day * DAY + timeOfDay(start);
  return to.months - from.months - Number(fallsShort);
}

function monthsBetween(end: Exact, start: Exact): number {
  const [to, from] = [monthPosition(end), monthPosition(start)];
  const months = to.months - from.months;
  if (to.day === from.day || (to.isLastDay && from.isLastDay)) return months;
  const seconds = Math.floor(timeOfDay(end) / SECOND) - Math.floor(timeOfDay(start) / SECOND);
  return months + ((to.day - from.day) * DAY + seconds * SECOND) / (31 * DAY);
}

function zoneNamed(name: string): Zone {
  const zone = readZone(name);
  if (zone === undefined) throw invalidArgument(`'${name}' is not a time zone.`);
  return zone;
}

/** `shift` takes and gives seconds. */
function zoneShift(shift: (zone: Zone, time: number) => number): Builder {
  return typed(() => {
    const find = lastResult(zoneNamed);
    return (time: Exact, name: string) => {
      const zone = find(name);
      return whole.add(time, shift(zone, Number(whole.divideFlooring(time, SECOND))) * SECOND);
    };
  });
}
