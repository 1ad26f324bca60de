// Flink divides toward zero when it takes a timestamp apart, so before 1970 its fields, its date and
// its month come out wrong. FLOOR to a day or less, DATE_FORMAT and all that reads a DATE are right.
import {
  fieldOf,
  intervalOf,
  MILLISECOND_TIME,
  monthsBetween,
  shifted,
  truncatedBucket,
} from '#common/time';
import { concat, EPOCH, isNullLiteral, plus, timeCall, times } from '#common/trees';
import { zoneMappings } from '#common/zones';
import { call, caseWhen, cast, copy, duration, integer, test, text } from '#ir/build';
import { floorRemainder } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { isCalendarUnit, isFixedUnit, MICROSECONDS, MONTHS } from '#ir/time';
import type { FixedUnit, TimeField } from '#ir/time';
import { BIGINT, DATE, INT, STRING, TIMESTAMP } from '#ir/types';
import { castTo, fn, form, keyword, op, precedenceOf, typed } from '#target';
import type { Mapping, ScalarMappings } from '#target';
import { asType } from './numbers.js';

const ENDS_RANGE: ReadonlySet<TimeField> = new Set(['month', 'hour', 'minute', 'second']);

function floorTo(unit: TimeField, time: Expression): Expression {
  // The TO would be read as part of an interval before it, as in INTERVAL '1' DAY TO HOUR.
  const mayEndInInterval = precedenceOf(time) !== 'atom';
  const operand = mayEndInInterval && ENDS_RANGE.has(unit) ? form`(${time})` : time;
  return typed(time.type, form`FLOOR(${operand} TO ${unit.toUpperCase()})`);
}

function extract(word: string, time: Expression): Expression {
  return typed(BIGINT, form`EXTRACT(${word} FROM ${time})`);
}

function add(unit: TimeField, count: Expression, time: Expression): Expression {
  return typed(time.type, fn('TIMESTAMPADD', keyword(unit.toUpperCase()), count, time));
}

export function formatted(time: Expression, pattern: string): Expression {
  return typed(STRING, fn('DATE_FORMAT', time, text(pattern)));
}

function asTimestamp(time: Expression): Expression {
  return time.type.kind === 'timestamp' ? time : castTo(TIMESTAMP, time);
}

function startOfDay(time: Expression): Expression {
  return time.type.kind === 'date' ? time : floorTo('day', asTimestamp(time));
}

export function dateOf(time: Expression): Expression {
  return asType(DATE, startOfDay(time));
}

function hasMicroseconds({ type }: Expression): boolean {
  return type.kind !== 'timestamp' || type.precision > 3;
}

const DATE_FUNCTIONS = new Map<TimeField, string>([
  ['year', 'YEAR'],
  ['quarter', 'QUARTER'],
  ['month', 'MONTH'],
  ['week', 'WEEK'],
  ['day', 'DAYOFMONTH'],
  ['dayOfWeek', 'DAYOFWEEK'],
  ['dayOfYear', 'DAYOFYEAR'],
]);

const CLOCK_PATTERNS = new Map<TimeField, string>([
  ['hour', 'H'],
  ['minute', 'm'],
  ['second', 's'],
  ['millisecond', 'SSS'],
  ['microsecond', 'SSSSSS'],
]);

function datePart(field: TimeField, time: Expression): Expression {
  const pattern = CLOCK_PATTERNS.get(field);
  if (pattern !== undefined) return castTo(INT, formatted(asTimestamp(time), pattern));
  const name = DATE_FUNCTIONS.get(field);
  if (name !== undefined) return typed(BIGINT, fn(name, startOfDay(time)));
  return extract(field === 'isoYear' ? 'ISOYEAR' : 'ISODOW', startOfDay(time));
}

const truncateTime: Mapping<'truncateTime'> = ([time], site) => {
  const field = fieldOf(site);
  const { type } = site.node;
  if (field === 'microsecond') return time;
  if (field === 'week') {
    // Flink's own weeks start on Sunday.
    return add('day', op('-', integer(1), datePart('isoDayOfWeek', time)), startOfDay(time));
  }
  if (!isCalendarUnit(field)) return type.kind === 'date' ? time : floorTo(field, time);
  if (type.kind === 'unknown') site.assumeType(time, 'a TIMESTAMP, and not a DATE');
  return asType(type.kind === 'unknown' ? TIMESTAMP : type, floorTo(field, dateOf(time)));
};

/** Seconds and their fraction both count toward zero, so their sum is exact. */
function toEpoch(unit: TimeField, time: Expression): Expression {
  if (unit !== 'millisecond' && unit !== 'microsecond') {
    return extract('EPOCH', floorTo('second', time));
  }
  const seconds = times(extract('EPOCH', time), MICROSECONDS.second / MICROSECONDS[unit]);
  return typed(BIGINT, op('+', seconds, extract(unit.toUpperCase(), time)));
}

function modulo(value: Expression, divisor: bigint): Expression {
  const remainder = (it: Expression): Expression => typed(BIGINT, fn('MOD', it, integer(divisor)));
  return remainder(plus(remainder(value), divisor));
}

/** No interval holds a microsecond, so that part of a timestamp can only come from text. */
function fromMicroseconds(count: Expression): Expression {
  const fraction = modulo(count, MICROSECONDS.second);
  const seconds = op('/', op('-', count, fraction), integer(MICROSECONDS.second));
  const digits = fn('LPAD', castTo(STRING, fraction), integer(6), text('0'));
  const whole = formatted(add('second', seconds, EPOCH), 'yyyy-MM-dd HH:mm:ss.');
  return castTo(TIMESTAMP, concat(whole, digits));
}

const fromEpoch: Mapping<'fromEpoch'> = ([count], site) => {
  const field = fieldOf(site);
  const unit = isFixedUnit(field) ? field : 'second';
  if (count.type.kind === 'unknown') site.assumeType(count, 'an integer');
  const isWhole = count.type.kind === 'integer' || count.type.kind === 'unknown';
  if (!isWhole) return fromMicroseconds(castTo(BIGINT, times(count, MICROSECONDS[unit])));
  if (unit === 'microsecond') return fromMicroseconds(count);
  const origin = unit === 'second' ? EPOCH : castTo(MILLISECOND_TIME, EPOCH);
  return typed(MILLISECOND_TIME, add(unit, count, origin));
};

function laterBy(microseconds: Expression, time: Expression): Expression {
  return fromMicroseconds(typed(BIGINT, shifted(toEpoch('microsecond', time), '+', microseconds)));
}

function shift(operator: '+' | '-'): Mapping<'addInterval'> {
  return ([time, interval], { node }) => {
    if (interval.kind === 'case') {
      // A NULL interval crashes Flink, and each arm may be of another precision.
      const moved = (length: Expression): Expression =>
        isNullLiteral(length) ? length : copy(node, { args: [time, length] });
      const arms = interval.arms.map(({ when, then }) => ({ when, then: moved(then) }));
      const otherwise = interval.otherwise && moved(interval.otherwise);
      return copy(interval, { arms, otherwise, type: node.type });
    }
    const isDuration = interval.type.kind === 'interval' && interval.type.unit === 'microsecond';
    const length = (isDuration ? exactValue(interval) : undefined) ?? 0n;
    if (length % MICROSECONDS.millisecond === 0n) {
      return shifted(length % MICROSECONDS.second === 0n ? time : finer(time), operator, interval);
    }
    return laterBy(integer(operator === '+' ? length : -length), time);
  };
}

/** A sum has the precision of its timestamp, and a literal has just the digits written. */
function finer(time: Expression): Expression {
  const isCoarse = time.type.kind === 'timestamp' && time.type.precision < 3;
  return isCoarse || time.kind === 'literal' ? castTo(TIMESTAMP, time) : time;
}

const addUnits: Mapping<'addUnits'> = ([time, count], site) => {
  const field = fieldOf(site);
  if (exactValue(count) !== undefined && count.type.kind === 'integer') {
    return call('addInterval', [time, intervalOf(count, field)], site.node.type);
  }
  if (field === 'microsecond') return laterBy(count, time);
  const whole = count.type.kind === 'integer' ? count : castTo(BIGINT, count);
  if (isCalendarUnit(field)) return add(field, asType(INT, whole), time);
  return add(field, whole, field === 'millisecond' ? finer(time) : time);
};

function difference(unit: FixedUnit, start: Expression, end: Expression): Expression {
  return typed(INT, fn('TIMESTAMPDIFF', keyword(unit.toUpperCase()), start, end));
}

function wholeMonths(start: Expression, end: Expression): Expression {
  const count = (time: Expression): Expression =>
    op('+', times(datePart('year', time), 12n), datePart('month', time));
  const months = typed(BIGINT, op('-', count(end), count(start)));
  const rest = (time: Expression): Expression => formatted(time, 'dd HH:mm:ss.SSSSSS');
  const fallsShort = (order: '<' | '>'): Expression =>
    op('AND', op(order, end, start), op(order, rest(start), rest(end)));
  const backward = { when: fallsShort('<'), then: integer(-1) };
  const forward = caseWhen(fallsShort('>'), integer(1), integer(0));
  return typed(BIGINT, op('-', months, copy(forward, { arms: [...forward.arms, backward] })));
}

/** TIMESTAMPDIFF sees no microseconds, and its seconds overflow after 68 years. */
const unitsBetween: Mapping<'unitsBetween'> = ([start, end], site) => {
  const field = fieldOf(site);
  const inUnits = (count: Expression, size: bigint): Expression =>
    typed(BIGINT, size === 1n ? count : op('/', count, integer(size)));
  if (isCalendarUnit(field)) return inUnits(wholeMonths(start, end), MONTHS[field]);
  const unit = isFixedUnit(field) ? field : 'second';
  const isFine = [start, end].some(hasMicroseconds) || unit === 'microsecond';
  if (!isFine && unit !== 'second' && unit !== 'millisecond') return difference(unit, start, end);
  const grain = isFine ? 'microsecond' : 'millisecond';
  const elapsed = op('-', toEpoch(grain, end), toEpoch(grain, start));
  return inUnits(elapsed, MICROSECONDS[unit] / MICROSECONDS[grain]);
};

/** CONVERT_TZ takes and gives text without a fraction, which is put back. */
function inZone(time: Expression, from: Expression, to: Expression): Expression {
  return castTo(TIMESTAMP, concat(converted(time, from, to), formatted(time, '.SSSSSS')));
}

function converted(time: Expression, from: Expression, to: Expression): Expression {
  return fn('CONVERT_TZ', formatted(time, 'yyyy-MM-dd HH:mm:ss'), from, to);
}

const UTC = text('UTC');

export function dateIn(time: Expression, region: Expression): Expression {
  return castTo(DATE, converted(time, UTC, region));
}

/** CURRENT_TIMESTAMP shows in the session's zone, and changes from row to row of a stream. */
const currentTimestamp: Mapping<'currentTimestamp'> = (_, site) => {
  const message = 'Flink reads the clock once in batch mode, and for each row in streaming mode.';
  site.note('clock-per-row', message);
  const seconds = fn('UNIX_TIMESTAMP');
  return typed(MILLISECOND_TIME, add('second', seconds, EPOCH));
};

export const TIME: ScalarMappings = {
  datePart: ([time], site) => datePart(fieldOf(site), time),
  truncateTime,
  addInterval: shift('+'),
  subtractInterval: shift('-'),
  addUnits,
  toInterval: ([count], site) => intervalOf(count, fieldOf(site)),
  daysBetween: ([end, start]) => difference('day', start, end),
  unitsBetween,
  monthsBetween,
  lastDay: ([date]) => {
    const next = op('+', floorTo('month', date), intervalOf(integer(1), 'month'));
    return op('-', next, duration(MICROSECONDS.day));
  },
  makeDate: (fields, { node }) => {
    const written = fn('CONCAT_WS', text('-'), ...fields.map((it) => cast(it, STRING)));
    const date = node.lenient ? form`TRY_CAST(${written} AS DATE)` : castTo(DATE, written);
    const present = fields.map((it) => test('not', test('isNull', it)));
    return caseWhen(test('and', ...present), typed(DATE, date));
  },
  toEpoch: ([time], site) => toEpoch(fieldOf(site), time),
  fromEpoch,
  ...zoneMappings({
    fromUtc: (time, region) => inZone(time, UTC, region),
    toUtc: (time, region) => inZone(time, region, UTC),
    ofWholeSeconds: {
      fromUtc: (time, region) => castTo(TIMESTAMP, converted(time, UTC, region)),
      toUtc: (time, region) => castTo(TIMESTAMP, converted(time, region, UTC)),
    },
    takes: 'last',
  }),
  currentTimestamp,
  currentDate: () => castTo(DATE, call('currentTimestamp', [], TIMESTAMP)),
};

export function bucket(time: Expression, size: bigint, offset: bigint): Expression {
  const truncated = truncatedBucket(time, size, offset);
  if (truncated !== undefined) return truncated;
  const fits = (unit: FixedUnit): boolean =>
    size % MICROSECONDS[unit] === 0n && offset % MICROSECONDS[unit] === 0n;
  const unit = (['second', 'millisecond'] as const).find(fits) ?? 'microsecond';
  const count = timeCall('toEpoch', unit, [time], BIGINT);
  const shift = floorRemainder(offset, size) / MICROSECONDS[unit];
  const excess = modulo(plus(count, -shift), size / MICROSECONDS[unit]);
  return timeCall('fromEpoch', unit, [typed(BIGINT, op('-', count, excess))], TIMESTAMP);
}
