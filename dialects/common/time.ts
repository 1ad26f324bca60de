// Dates and times on targets that have intervals as values.
import { call, caseWhen, cast, integer, literal, test, text } from '#ir/build';
import { floorRemainder } from '#ir/calendar';
import { exactValue, textValue } from '#ir/inspect';
import type { Call, Expression, SqlType } from '#ir/target-tree';
import { isCalendarUnit, isFixedUnit, MICROSECONDS, MONTHS, type TimeField } from '#ir/time';
import { BIGINT, DATE, DOUBLE, MONTH_INTERVAL, scaleOf, TIME_INTERVAL, TIMESTAMP } from '#ir/types';
import { castTo, fn, keyword, op, operandsOf, typed } from '#target';
import type { Mapping, ScalarMappings, Site } from '#target';
import { asFloat, int32, isMonths, part, timeCall, times } from './trees.js';
import { zoneMappings } from './zones.js';

export function fieldOf({ node }: Site<Call>): TimeField {
  return node.field ?? 'second';
}

/** So many of a unit, as a literal where the count is one. */
export function intervalOf(count: Expression, field: TimeField): Expression {
  const known = count.type.kind === 'integer' ? exactValue(count) : undefined;
  const type = isCalendarUnit(field) ? MONTH_INTERVAL : TIME_INTERVAL;
  const unit = literal(lengthOf(field) * (known ?? 1n), type);
  return known === undefined ? typed(unit.type, op('*', count, unit)) : unit;
}

/** Adds or subtracts, and turns the sign of a negative literal into the operator. */
export function shifted(time: Expression, operator: '+' | '-', amount: Expression): Expression {
  const known = exactValue(amount);
  if (known === undefined || known >= 0n) return op(operator, time, amount);
  return op(operator === '+' ? '-' : '+', time, literal(-known, amount.type));
}

/** Few engines have `abs` of an interval. */
export function intervalSize(interval: Expression, type: SqlType): Expression {
  const isNegative = test('less', interval, literal(0n, type));
  return caseWhen(isNegative, call('negate', [interval], type), interval);
}

/** Where the source would give a date for a date, these targets give a timestamp. */
export function warnIfItMayBeDate(length: Expression, site: Site<Call>): void {
  const [time] = site.node.args;
  if (site.node.type.kind !== 'unknown' || site.isConsumed || time === undefined) return;
  const isDays = (exactValue(length) ?? 0n) % MICROSECONDS.day === 0n;
  if (isMonths(length) || isDays) site.assumeType(time, 'a TIMESTAMP, and not a DATE');
}

/** For targets on which a date plus an interval is a timestamp, and plus an integer a date. */
function shift(operator: '+' | '-'): Mapping<'addInterval'> {
  return ([time, interval], site) => {
    const { node } = site;
    warnIfItMayBeDate(interval, site);
    if (node.type.kind !== 'date') return shifted(time, operator, interval);
    const isDays = interval.type.kind === 'interval' && interval.type.unit === 'microsecond';
    const length = isDays ? exactValue(interval) : undefined;
    return length === undefined
      ? castTo(DATE, shifted(time, operator, interval))
      : shifted(time, operator, integer(length / MICROSECONDS.day));
  };
}

function secondOfDay(time: Expression): Expression {
  const hours = times(part('hour', time), 3600n);
  return op('+', hours, times(part('minute', time), 60n), part('second', time));
}

export function monthsBetweenWith(
  yearOf: (time: Expression) => Expression,
): Mapping<'monthsBetween'> {
  return ([end, start]) => {
    const difference = (read: (time: Expression) => Expression): Expression =>
      typed(BIGINT, op('-', read(end), read(start)));
    const withinYear = difference((time) => part('month', time));
    const months = op('+', times(difference(yearOf), 12n), withinYear);
    const isLastDay = (time: Expression): Expression =>
      test('equal', cast(time, DATE), call('lastDay', [cast(time, DATE)], DATE));
    const sameDay = test('equal', part('day', end), part('day', start));
    const isWhole = test('or', sameDay, test('and', isLastDay(end), isLastDay(start)));
    const days = difference((time) => part('day', time));
    const seconds = op('+', times(days, 86_400n), difference(secondOfDay));
    const rest = caseWhen(isWhole, integer(0), op('/', asFloat(seconds), integer(31 * 86_400)));
    return typed(DOUBLE, op('+', months, rest));
  };
}

export const monthsBetween = monthsBetweenWith((time) => part('year', time));

export function atTimeZone(time: Expression, zone: Expression | string): Expression {
  return op('AT TIME ZONE', time, typeof zone === 'string' ? text(zone) : zone);
}

/** The `x` of `x AT TIME ZONE 'UTC'`. */
export function beforeAtUtc(time: Expression): Expression | undefined {
  const [operand, zone] = operandsOf(time, 'AT TIME ZONE');
  return textValue(zone) === 'UTC' ? operand : undefined;
}

export const postgresStyleTruncation: Required<ScalarMappings>['truncateTime'] = ([time], site) => {
  const unit = text(fieldOf(site));
  warnIfItMayBeDate(intervalOf(integer(1), fieldOf(site)), site);
  if (site.node.type.kind !== 'date') return fn('date_trunc', unit, time);
  // On a date, PostgreSQL would go through the session's zone.
  return castTo(DATE, fn('date_trunc', unit, castTo(TIMESTAMP, time)));
};

export const postgresStyleAddition: Mapping<'addUnits'> = ([time, count], site) => {
  const field = fieldOf(site);
  const { type } = site.node;
  warnIfItMayBeDate(intervalOf(integer(1), field), site);
  if (type.kind !== 'date' || isCalendarUnit(field)) {
    const later = shifted(time, '+', intervalOf(count, field));
    return type.kind === 'date' ? castTo(DATE, later) : later;
  }
  return shifted(time, '+', times(int32(count), field === 'week' ? 7n : 1n));
};

/** The mappings that DuckDB and PostgreSQL share. */
export const POSTGRES_STYLE_TIME: ScalarMappings = {
  truncateTime: postgresStyleTruncation,
  addInterval: shift('+'),
  subtractInterval: shift('-'),
  addUnits: postgresStyleAddition,
  toInterval: ([count], site) => intervalOf(count, fieldOf(site)),
  monthsBetween,
  timeBetween: ([end, start]) => op('-', end, start),
  makeDate: (args) => fn('make_date', ...args.map(int32)),
  ...zoneMappings({
    fromUtc: (time, region) => atTimeZone(atTimeZone(time, 'UTC'), region),
    toUtc: (time, region) => atTimeZone(atTimeZone(time, region), 'UTC'),
    takes: 'last',
    now: (region) => atTimeZone(keyword('CURRENT_TIMESTAMP'), region),
    ofEpoch: (seconds, region) => atTimeZone(fn('to_timestamp', seconds), region),
    ofMoved(time, region) {
      const instant = beforeAtUtc(time);
      return instant && atTimeZone(instant, region);
    },
  }),
  currentTimestamp: () => atTimeZone(keyword('CURRENT_TIMESTAMP'), 'UTC'),
  currentDate: () => castTo(DATE, call('currentTimestamp', [], TIMESTAMP)),
};

/** Whole months, from an `age` that counts as the IR does. */
export function monthsOfAge(start: Expression, end: Expression, field: TimeField): Expression {
  const age = typed(MONTH_INTERVAL, fn('age', end, start));
  if (field === 'year') return part('year', age);
  const months = call('add', [times(part('year', age), 12n), part('month', age)], BIGINT);
  return field === 'month' ? months : call('quotient', [months, integer(3)], BIGINT);
}

/** A bucket that is one calendar unit long needs no more than `date_trunc`. */
export function truncatedBucket(
  time: Expression,
  size: bigint,
  offset: bigint,
): Expression | undefined {
  const units = ['day', 'hour', 'minute', 'second'] as const;
  const field = units.find((unit) => MICROSECONDS[unit] === size);
  if (field === undefined || offset % size !== 0n) return undefined;
  return timeCall('truncateTime', field, [time], TIMESTAMP);
}

/** The first start of a bucket in 1970 or after. */
export function bucketOrigin(size: bigint, offset: bigint): Expression {
  return literal(floorRemainder(offset, size), TIMESTAMP);
}

export function lengthOf(unit: TimeField): bigint {
  return isCalendarUnit(unit) ? MONTHS[unit] : MICROSECONDS[isFixedUnit(unit) ? unit : 'day'];
}

/** Whether a count of seconds or less may hold a part of a microsecond. */
export function isFinerThanMicroseconds({ type }: Expression): boolean {
  return type.kind === 'float' || scaleOf(type) > 6;
}

/** So many of the unit in microseconds, less any part of a microsecond, which targets would round. */
export function wholeMicroseconds(count: Expression, unit: TimeField): Expression {
  const exact = count.type.kind === 'float' ? asFloat(count) : count;
  return typed(exact.type, fn('trunc', times(exact, lengthOf(unit))));
}

/** A number of some unit. */
export interface Amount {
  readonly count: Expression;
  readonly unit: TimeField;
}

export const WHOLE_SECONDS: SqlType = { kind: 'timestamp', precision: 0 };

export const MILLISECOND_TIME: SqlType = { kind: 'timestamp', precision: 3 };
