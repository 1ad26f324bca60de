// The functions that make a date, a timestamp or an interval from its fields.
import { call, caseWhen, cast, copy, integer, nullLiteral, test } from '#ir/build';
import { dayNumber } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import type { TimeUnit } from '#ir/time';
import {
  DATE,
  INSTANT,
  INT,
  isInstant,
  isMonthInterval,
  LOCAL_TIMESTAMP,
  MONTH_INTERVAL,
  TIME_INTERVAL,
  TIMESTAMP,
  type SqlType,
} from '#ir/types';
import { constantNumber } from '#lower/constants';
import { arithmetic } from '#lower/scalar/arithmetic';
import type { CallSite } from '#lower/scalar/call-site';
import { convertImplicitly } from '#lower/scalar/conversion';
import { scalar, type FunctionDefinition, type FunctionGroup } from '#lower/scalar/definition';
import { calendarInterval, intervalOf, retyped } from '#lower/scalar/intervals';
import { fieldCall, junction } from '#lower/scalar/nodes';
import { isInvalid } from '#lower/scalar/report';
import { timeOfDay, warnOfRareYear } from '#lower/scalar/time-text';

const CLOCK_UNITS = ['hour', 'minute', 'second'] as const;

/** The sum of the arguments from `first` on, which count these units. Zeros are left out. */
function intervalSum(site: CallSite, units: readonly TimeUnit[], first = 0): Expression {
  const terms = units.flatMap((unit, offset) => {
    const index = first + offset;
    if (site.isDefault(index, 0)) return [];
    const hasFraction = unit === 'second' && site.value(index).type.kind !== 'integer';
    if (!hasFraction) return [intervalOf(site.integer(index), unit)];
    return [arithmetic('multiply', intervalOf(integer(1), unit), site.number(index), site.context)];
  });
  if (new Set(terms.map(({ type }) => isMonthInterval(type))).size > 1) {
    const message = 'Cannot translate an interval that mixes months with shorter units.';
    site.fail('mixed-interval', message, 'Add the two parts one after the other.');
  }
  const [head = intervalOf(integer(0), units.includes('day') ? 'day' : 'month'), ...tail] = terms;
  return tail.reduce((sum, term) => arithmetic('add', sum, term, site.context), head);
}

function makeInterval(
  units: readonly TimeUnit[],
  typeOf: (sum: SqlType) => SqlType,
): FunctionDefinition {
  return scalar([0, units.length], (site) => {
    const sum = intervalSum(site, units);
    return isInvalid(sum) ? sum : retyped(sum, typeOf(sum.type));
  });
}

/** A field, with the least and the most that it may be. */
type Range = readonly [field: Expression, least: number, most: number];

/** The value, or NULL where a field is out of its range. Constant fields are checked here. */
function ifInRanges(ranges: readonly Range[], value: () => Expression, type: SqlType): Expression {
  const checks: Expression[] = [];
  for (const [field, least, most] of ranges) {
    const known = constantNumber(field);
    if (known === undefined) checks.push(test('between', field, integer(least), integer(most)));
    else if (known < least || known > most) return cast(nullLiteral(), type);
  }
  return checks.length === 0 ? value() : caseWhen(junction('and', checks), value());
}

function makeDate(site: CallSite, lenient: boolean): Expression {
  const [year, month, day] = [site.integer(0), site.integer(1), site.integer(2)];
  const date = call('makeDate', [year, month, day], DATE);
  const [y, m, d] = [year, month, day].map(constantNumber);
  if (y !== undefined) warnOfRareYear(y, site.spanOf(0), site.context);
  if (!lenient) return date;
  if (y !== undefined && m !== undefined && d !== undefined) {
    return dayNumber(y, m, d) === undefined ? cast(nullLiteral(), DATE) : date;
  }
  const inMonth = (): Expression => {
    if (d !== undefined && d >= 1 && d <= 28) return date;
    const last = call('lastDay', [call('makeDate', [year, month, integer(1)], DATE)], DATE);
    const length = fieldCall('datePart', 'day', [last], INT);
    return caseWhen(test('between', day, integer(1), length), date);
  };
  return ifInRanges([[month, 1, 12]], inMonth, DATE);
}

function later(date: Expression, clock: Expression, site: CallSite): Expression {
  const midnight = convertImplicitly(date, TIMESTAMP, site.context);
  return exactValue(clock) === 0n ? midnight : call('addInterval', [midnight, clock], TIMESTAMP);
}

function fromFields(site: CallSite, lenient: boolean): Expression {
  const time = later(makeDate(site, lenient), intervalSum(site, CLOCK_UNITS, 3), site);
  if (!lenient) return time;
  const ranges: Range[] = [
    [site.integer(3), 0, 23],
    [site.integer(4), 0, 59],
    [site.double(5), 0, 60],
  ];
  return ifInRanges(ranges, () => time, TIMESTAMP);
}

function fromDateAndTime(site: CallSite): Expression {
  if (!site.has(1)) return convertImplicitly(site.date(0), TIMESTAMP, site.context);
  return later(site.date(0), timeOfDay(site.value(1)) ?? site.needConstant(1, 'TIME'), site);
}

/** From a date and a time of day, or from six fields. A zone may follow either. */
function makeTimestamp(type: SqlType, safe: boolean): FunctionDefinition {
  return scalar([1, 7], (site) => {
    if (site.count === 4 || site.count === 5) {
      const message = `${site.name} takes a date and a time of day, or six fields.`;
      site.fail('argument-count', message, 'Give the year, month, day, hour, minute and second.');
    }
    if (site.values().some(({ type }) => type.kind === 'null')) return cast(nullLiteral(), type);
    const zoneAt = site.count < 4 ? 2 : 6;
    const local =
      zoneAt === 2 ? fromDateAndTime(site) : fromFields(site, safe || !site.context.ansi);
    if (site.has(zoneAt)) return call('toUtc', [local, site.text(zoneAt)], type);
    if (isInstant(type)) return convertImplicitly(local, type, site.context);
    return local.kind === 'column' || isInvalid(local) ? local : copy(local, { type });
  });
}

export const DATABRICKS_MAKE_TIME: FunctionGroup = {
  make_date: scalar(3, (site) => makeDate(site, !site.context.ansi)),
  'make_timestamp make_timestamp_ltz': makeTimestamp(INSTANT, false),
  make_timestamp_ntz: makeTimestamp(LOCAL_TIMESTAMP, false),
  'try_make_timestamp try_make_timestamp_ltz': makeTimestamp(INSTANT, true),
  try_make_timestamp_ntz: makeTimestamp(LOCAL_TIMESTAMP, true),
  'make_interval try_make_interval': makeInterval(
    ['year', 'month', 'week', 'day', ...CLOCK_UNITS],
    calendarInterval,
  ),
  make_ym_interval: makeInterval(['year', 'month'], () => MONTH_INTERVAL),
  make_dt_interval: makeInterval(['day', ...CLOCK_UNITS], () => TIME_INTERVAL),
};
