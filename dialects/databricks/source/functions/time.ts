import { call, cast, copy, integer, literal, nullLiteral, text } from '#ir/build';
import type { Expression } from '#ir/source-tree';
import { isCalendarUnit, isClockField, type TimeField, type TimeUnit } from '#ir/time';
import {
  BIGINT,
  DATE,
  decimalType,
  DOUBLE,
  INSTANT,
  INT,
  isNumeric,
  isTemporal,
  LOCAL_TIMESTAMP,
  sameType,
  TIME_INTERVAL,
  type SqlType,
} from '#ir/types';
import { onClock, takenAsUtc } from '#ir/zone-moves';
import { givenName } from '#ir/zone-names';
import type { CallSite } from '#lower/scalar/call-site';
import { castTo, isSurelyNumeric } from '#lower/scalar/casts';
import { asTimestamp, coerce } from '#lower/scalar/coercion';
import { convert, exactSeconds, WRITTEN_OUT } from '#lower/scalar/conversion';
import { standardPattern } from '#lower/scalar/date-patterns';
import { byWord, direct, scalar } from '#lower/scalar/definition';
import type { FunctionDefinition, FunctionGroup } from '#lower/scalar/definition';
import {
  castOfIsoText,
  intervalPart,
  nullForNull,
  partOf,
  readTime,
  timeFields,
  unitArgument,
  unitWord,
  unknownUnit,
} from '#lower/scalar/functions/time';
import { unitsIn } from '#lower/scalar/intervals';
import {
  fieldCall,
  formatTime,
  isCallOf,
  isUnknown,
  negated,
  plus,
  real,
} from '#lower/scalar/nodes';
import { assume } from '#lower/scalar/report';
import { parsed, timeOfDay } from '#lower/scalar/time-text';

const EXTRACT_FIELDS = byWord<TimeField>({
  'YEAR Y YEARS YR YRS': 'year',
  YEAROFWEEK: 'isoYear',
  'QUARTER QTR': 'quarter',
  'MONTH MON MONS MONTHS': 'month',
  'WEEK W WEEKS': 'week',
  'DAY D DAYS': 'day',
  'DAYOFWEEK DOW': 'dayOfWeek',
  'DAYOFWEEK_ISO DOW_ISO': 'isoDayOfWeek',
  DOY: 'dayOfYear',
  'HOUR H HOURS HR HRS': 'hour',
  'MINUTE M MIN MINS MINUTES': 'minute',
  'SECOND S SEC SECONDS SECS': 'second',
});

const TRUNCATION_UNITS = byWord<TimeUnit>({
  'YEAR YYYY YY': 'year',
  QUARTER: 'quarter',
  'MONTH MM MON': 'month',
  WEEK: 'week',
  'DAY DD': 'day',
  HOUR: 'hour',
  MINUTE: 'minute',
  SECOND: 'second',
  MILLISECOND: 'millisecond',
  MICROSECOND: 'microsecond',
});

const WEEKDAYS = ['MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY', 'SUNDAY'];

/** In `extract(HOUR FROM a - b)`, two values of unknown type are most likely times. */
function assumedDifference(site: CallSite): Expression | undefined {
  const value = site.value(1);
  if (!isCallOf(value, 'subtract') || !value.args.every(isUnknown)) return undefined;
  if (value.args.some(isSurelyNumeric)) return undefined;
  assume(value, 'the difference of two dates or timestamps', site.context);
  const ends = value.args.map((end) => asTimestamp(end, site.context));
  return call('timeBetween', ends, TIME_INTERVAL);
}

function extract(site: CallSite): Expression {
  const field = EXTRACT_FIELDS.get(unitWord(site, 0));
  if (field === undefined) {
    return unknownUnit(site, 0, 'YEAR, QUARTER, MONTH, WEEK, DAY, DOW, DOY, HOUR, MINUTE, SECOND');
  }
  const elapsed = field === 'day' || isClockField(field) ? assumedDifference(site) : undefined;
  if (field !== 'second')
    return elapsed ? intervalPart(site, elapsed, field) : partOf(site, 1, field, INT);
  // Seconds come with their fraction.
  const value = elapsed ?? timeOfDay(site.value(1)) ?? site.value(1);
  if (value.type.kind === 'interval') {
    const inMinute = call(
      'remainder',
      [unitsIn(value, 'microsecond'), integer(60_000_000)],
      BIGINT,
    );
    return exactSeconds(inMinute, decimalType(8, 6));
  }
  const whole = call('multiply', [partOf(site, 1, 'second', INT), integer(1_000_000)], INT);
  const inMinute = call('add', [whole, partOf(site, 1, 'microsecond', INT)], INT);
  return exactSeconds(inMinute, decimalType(8, 6));
}

/** A unit that the function does not know is no error: it gives NULL. */
function truncate(site: CallSite, unitAt: number, time: Expression, type: SqlType): Expression {
  const unit = TRUNCATION_UNITS.get(unitWord(site, unitAt));
  const suitsDate = unit !== undefined && (isCalendarUnit(unit) || unit === 'week');
  if (unit && (suitsDate || type.kind !== 'date'))
    return fieldCall('truncateTime', unit, [time], type);
  site.context.diagnostics.note(
    'always-null',
    site.spanOf(unitAt),
    `${site.name} does not know the unit ${unitWord(site, unitAt)}, so it always gives NULL.`,
    type.kind === 'date'
      ? 'Use YEAR, QUARTER, MONTH or WEEK.'
      : 'Use a unit such as MONTH or HOUR.',
  );
  return cast(nullLiteral(), type);
}

function addToTimestamp(site: CallSite): Expression {
  const unit = unitArgument(site, 0);
  const time = site.timestamp(2);
  return fieldCall('addUnits', unit, [time, site.integer(1)], time.type);
}

function timestampDifference(site: CallSite): Expression {
  const unit = unitArgument(site, 0);
  return fieldCall('unitsBetween', unit, [site.instant(1), site.instant(2)], BIGINT);
}

function addToDate(site: CallSite, unit: TimeUnit, count: Expression): Expression {
  return fieldCall('addUnits', unit, [site.date(0), count], DATE);
}

function nextDay(site: CallSite): Expression {
  const name = site.constantText(1).toUpperCase();
  const index = WEEKDAYS.findIndex((day) => [day, day.slice(0, 2), day.slice(0, 3)].includes(name));
  if (index === -1 && !site.context.ansi) return cast(nullLiteral(), DATE);
  if (index === -1) {
    site.fail('invalid-argument', `${name} is not a day of the week.`, "Write it like 'MON'.", 1);
  }
  const gap = call('subtract', [integer(index + 7), partOf(site, 0, 'isoDayOfWeek', INT)], INT);
  return addToDate(site, 'day', plus(call('remainder', [gap, integer(7)], INT), 1));
}

function monthsBetween(site: CallSite): Expression {
  const months = real('monthsBetween', site.instant(0), site.instant(1));
  return site.has(2) && !site.constantBoolean(2) ? months : real('round', months, integer(8));
}

/** Beside a pattern, Spark passes a timestamp on as it is stored, so a zoneless one is in UTC. */
function readByPattern(site: CallSite, type: SqlType, lenient: boolean): Expression {
  const { context } = site;
  const value = site.value(0);
  const isZoneless = (it: SqlType): boolean => it.kind === 'timestamp' && !it.isInstant;
  if (context.zone === 0 || !isTemporal(value.type) || sameType(value.type, type)) {
    return readTime(site, type, lenient);
  }
  const instant = isZoneless(value.type) ? takenAsUtc(value) : site.instant(0);
  if (isZoneless(type)) return copy(onClock(instant, 0), { type });
  return convert(instant, type, WRITTEN_OUT, context);
}

function unixTimeOf(site: CallSite): Expression {
  const { ansi, zone } = site.context;
  const { kind } = site.value(0).type;
  if (site.has(1)) return readByPattern(site, INSTANT, !ansi);
  if (kind === 'unknown') return site.timestamp(0);
  if (kind !== 'string' || zone === 0) return readByPattern(site, INSTANT, !ansi);
  // The usual pattern has no offset, which a cast would have to look for.
  if (ansi) return castOfIsoText(site, INSTANT, standardPattern());
  return parsed(site.text(0), [standardPattern()], { type: INSTANT, lenient: true, zone });
}

/** Unlike a cast, this truncates a timestamp before 1970 toward zero. */
function unixTimestamp(site: CallSite): Expression {
  if (!site.has(0)) {
    return fieldCall('toEpoch', 'second', [call('currentTimestamp', [], INSTANT)], BIGINT);
  }
  const { type } = site.value(0);
  const time = unixTimeOf(site);
  if (type.kind === 'date' || type.kind === 'string') {
    return fieldCall('toEpoch', 'second', [time], BIGINT);
  }
  const microseconds = fieldCall('toEpoch', 'microsecond', [time], BIGINT);
  return call('quotient', [microseconds, integer(1_000_000)], BIGINT);
}

function conversion(type: SqlType, safe: boolean): FunctionDefinition {
  return scalar([1, 2], (site) => {
    if (site.has(1)) return readByPattern(site, type, safe || !site.context.ansi);
    // Only a timestamp with a zone is read from a count of seconds.
    const readsText = type !== INSTANT && isNumeric(site.value(0).type);
    return castTo(readsText ? site.text(0) : site.value(0), type, safe, site.context);
  });
}

function toEpoch(unit: TimeUnit): FunctionDefinition {
  return scalar(1, (site) => fieldCall('toEpoch', unit, [site.instant(0)], BIGINT));
}

function fromEpoch(unit: TimeUnit): FunctionDefinition {
  return scalar(1, (site) => fieldCall('fromEpoch', unit, [site.number(0)], INSTANT));
}

function nameOf(field: 'month' | 'weekday'): FunctionDefinition {
  return scalar(1, (site) => {
    // As a date, text keeps its day whatever zone follows.
    const isText = site.value(0).type.kind === 'string';
    const time = isText ? coerce(site.date(0), INSTANT, site.context) : site.timestamp(0);
    return formatTime(time, [{ kind: 'name', field, style: 'short' }]);
  });
}

function convertZone(site: CallSite): Expression {
  const { context } = site;
  const given = site.value(site.count - 1);
  const isPlain = given.type.kind === 'string' || given.type.kind === 'date';
  const time = coerce(isPlain ? given : site.timestamp(site.count - 1), LOCAL_TIMESTAMP, context);
  const utc = site.has(2)
    ? call('toUtc', [time, site.text(0)], INSTANT)
    : coerce(time, INSTANT, context);
  return call('fromUtc', [utc, site.text(site.count - 2)], LOCAL_TIMESTAMP);
}

export const DATABRICKS_TIME: FunctionGroup = {
  'now current_timestamp getdate': direct('currentTimestamp', [], INSTANT),
  localtimestamp: direct('currentTimestamp', [], LOCAL_TIMESTAMP),
  curdate: direct('currentDate', [], DATE),
  current_timezone: scalar(0, ({ context }) => text(givenName(context.zone, context.zoneText))),

  ...timeFields({ weekofyear: 'week', day: 'day' }, INT),
  weekday: scalar(1, (site) => plus(partOf(site, 0, 'isoDayOfWeek', INT), -1)),
  extract: scalar(2, extract),
  'date_part datepart': nullForNull(0, DOUBLE, scalar(2, extract)),
  dayname: nameOf('weekday'),
  monthname: nameOf('month'),

  date_trunc: nullForNull(
    0,
    INSTANT,
    scalar(2, (site) => truncate(site, 0, site.instant(1), INSTANT)),
  ),
  trunc: nullForNull(
    1,
    DATE,
    scalar(2, (site) => truncate(site, 1, site.date(0), DATE)),
  ),
  last_day: direct('lastDay', ['date'], DATE),
  next_day: nullForNull(1, DATE, scalar(2, nextDay)),

  'date_add dateadd': scalar([2, 3], (site) =>
    site.has(2) ? addToTimestamp(site) : addToDate(site, 'day', site.integer(1)),
  ),
  date_sub: scalar(2, (site) => addToDate(site, 'day', negated(site.integer(1)))),
  add_months: scalar(2, (site) => addToDate(site, 'month', site.integer(1))),
  timestampadd: scalar(3, addToTimestamp),
  'datediff date_diff': scalar([2, 3], (site) =>
    site.has(2)
      ? timestampDifference(site)
      : call('daysBetween', [site.date(0), site.date(1)], INT),
  ),
  'timestampdiff timediff': scalar(3, timestampDifference),
  months_between: nullForNull(2, DOUBLE, scalar([2, 3], monthsBetween)),

  to_date: conversion(DATE, false),
  try_to_date: conversion(DATE, true),
  'to_timestamp to_timestamp_ltz': conversion(INSTANT, false),
  to_timestamp_ntz: conversion(LOCAL_TIMESTAMP, false),
  try_to_timestamp: conversion(INSTANT, true),
  'unix_timestamp to_unix_timestamp': scalar([0, 2], unixTimestamp),
  unix_seconds: toEpoch('second'),
  unix_millis: toEpoch('millisecond'),
  unix_micros: toEpoch('microsecond'),
  timestamp_seconds: fromEpoch('second'),
  timestamp_millis: fromEpoch('millisecond'),
  timestamp_micros: fromEpoch('microsecond'),
  unix_date: scalar(1, (site) => call('daysBetween', [site.date(0), literal(0n, DATE)], INT)),
  date_from_unix_date: scalar(1, (site) =>
    fieldCall('addUnits', 'day', [literal(0n, DATE), site.integer(0)], DATE),
  ),
  from_utc_timestamp: direct('fromUtc', ['instant', 'text'], INSTANT),
  to_utc_timestamp: direct('toUtc', ['instant', 'text'], INSTANT),
  convert_timezone: scalar([2, 3], convertZone),
};
