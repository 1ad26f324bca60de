import { amountOf, assumeTimestamp, PLAIN_TIME } from '#common/plain-values';
import {
  fieldOf,
  isFinerThanMicroseconds,
  lengthOf,
  MILLISECOND_TIME,
  shifted,
  truncatedBucket,
  warnIfItMayBeDate,
  type Amount,
} from '#common/time';
import { part, plus, timeCall, times, unlessNull } from '#common/trees';
import { call, caseWhen, integer, text } from '#ir/build';
import { floorQuotient, floorRemainder, timestampText } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { isCalendarUnit, MICROSECONDS, type TimeField } from '#ir/time';
import { BIGINT, DATE, INT, TIMESTAMP } from '#ir/types';
import { castTo, fn, keyword, op, typed, type Mapping, type ScalarMappings } from '#target';
import { real } from './numbers.js';
import { formatTime, parseTime } from './patterns.js';
import {
  argumentsOfShift,
  datetime,
  fractionDigits,
  partsOf,
  precisionOf,
  readable,
  substr,
  withFraction,
  withoutZeros,
} from './timestamps.js';

const PART_CODES = new Map<TimeField, string>([
  ['year', '%Y'],
  ['isoYear', '%G'],
  ['month', '%m'],
  ['week', '%V'],
  ['day', '%d'],
  ['dayOfYear', '%j'],
  ['isoDayOfWeek', '%u'],
  ['dayOfWeek', '%w'],
  ['hour', '%H'],
  ['minute', '%M'],
  ['second', '%S'],
]);

function datePart(field: TimeField, time: Expression): Expression {
  if (field === 'quarter') return op('/', plus(part('month', time), 2), integer(3));
  const code = PART_CODES.get(field);
  if (code === undefined) return castTo(INT, fractionDigits(time, field === 'millisecond' ? 3 : 6));
  const value = castTo(INT, fn('strftime', text(code), readable(time)));
  return field === 'dayOfWeek' ? plus(value, 1) : value;
}

function toEpoch(time: Expression, field: TimeField): Expression {
  const known = time.type.kind === 'timestamp' ? exactValue(time) : undefined;
  if (known !== undefined) return integer(floorQuotient(known, lengthOf(field)));
  const seconds = typed(BIGINT, fn('unixepoch', readable(time)));
  const whole = times(seconds, MICROSECONDS.second / lengthOf(field));
  if (field === 'second' || precisionOf(time) === 0) return whole;
  return typed(BIGINT, op('+', whole, part(field, time)));
}

/** What is left of a count, which may be negative, above the multiple below it. */
function excess(count: Expression, size: bigint): Expression {
  return op('%', plus(op('%', count, integer(size)), size), integer(size));
}

function trimmedMilliseconds(...args: Expression[]): Expression {
  const written = fn('datetime', ...args, text('subsec'));
  const trimmed = fn('rtrim', fn('rtrim', written, text('0')), text('.'));
  return typed(MILLISECOND_TIME, trimmed);
}

function fromEpoch(count: Expression, field: TimeField): Expression {
  const since1970 = text('unixepoch');
  if (field === 'second') return datetime(count, since1970);
  if (field === 'millisecond') return trimmedMilliseconds(op('/', count, real(1000)), since1970);
  const rest = excess(count, MICROSECONDS.second);
  const seconds = op('/', op('-', count, rest), integer(MICROSECONDS.second));
  const fraction = withoutZeros(fn('format', text('.%06d'), rest));
  return withFraction(datetime(seconds, since1970), fraction);
}

function inMicroseconds(time: Expression): Expression {
  return timeCall('toEpoch', 'microsecond', [time], BIGINT);
}

/** Such as '+3 days'. Past the end of a month, 'floor' stays in that month. */
function modifiers({ count, unit }: Amount): Expression[] {
  if (unit === 'quarter') return modifiers({ count: times(count, 3n), unit: 'month' });
  if (unit === 'week') return modifiers({ count: times(count, 7n), unit: 'day' });
  const known = exactValue(count);
  const plural = known === 1n || known === -1n ? '' : 's';
  const length =
    known === undefined
      ? op('||', count, text(` ${unit}s`))
      : text(`${known < 0n ? '' : '+'}${known} ${unit}${plural}`);
  return isCalendarUnit(unit) ? [length, text('floor')] : [length];
}

/** `datetime(datetime(x, a), b)` is `datetime(x, a, b)`. */
function modified(time: Expression, changes: readonly Expression[]): Expression {
  const isCall = time.kind === 'call' && time.spelling === 'datetime';
  return datetime(...(isCall ? time.args : [time]), ...changes);
}

function moved(time: Expression, amount: Amount, isDate: boolean): Expression {
  const { count, unit } = amount;
  if (isDate) return fn('date', time, ...modifiers(amount));
  const { seconds, fraction } = partsOf(time);
  if (unit !== 'millisecond' && unit !== 'microsecond') {
    return withFraction(modified(seconds, modifiers(amount)), fraction);
  }
  const length = times(count, lengthOf(unit));
  const known = exactValue(length);
  if (known !== undefined && fraction === undefined) {
    const whole = integer(floorQuotient(known, MICROSECONDS.second));
    const digits = timestampText(floorRemainder(known, MICROSECONDS.second)).slice(19);
    const start = modified(seconds, modifiers({ count: whole, unit: 'second' }));
    return withFraction(start, digits === '' ? undefined : text(digits));
  }
  const field = unit === 'millisecond' && precisionOf(time) <= 3 ? unit : 'microsecond';
  const start = timeCall('toEpoch', field, [time], BIGINT);
  const end = typed(BIGINT, shifted(start, '+', field === unit ? count : length));
  return timeCall('fromEpoch', field, [end], TIMESTAMP);
}

function shift(sign: 1n | -1n): Mapping<'addInterval'> {
  return ([time, interval], site) => {
    const { node } = site;
    warnIfItMayBeDate(interval, site);
    const { count, unit } = amountOf(interval, node.args[1]);
    const isNegated = sign < 0n && exactValue(count) === undefined;
    const signed = isNegated ? call('negate', [count], BIGINT) : times(count, sign);
    const isDate = node.type.kind === 'date';
    if (!isDate || isCalendarUnit(unit) || unit === 'day') {
      return moved(time, { count: signed, unit }, isDate);
    }
    const days = op('/', signed, integer(MICROSECONDS.day / lengthOf(unit)));
    return moved(time, { count: days, unit: 'day' }, true);
  };
}

const truncateTime: Mapping<'truncateTime'> = ([time], site) => {
  const field = fieldOf(site);
  assumeTimestamp(site);
  const { seconds, fraction } = partsOf(time);
  const local = (site.sourceZone !== undefined && argumentsOfShift(time)) || [seconds];
  const start = (...changes: Expression[]): Expression =>
    site.node.type.kind === 'date'
      ? fn('date', ...local, ...changes)
      : datetime(...local, ...changes);
  const formatted = (pattern: string): Expression =>
    withFraction(fn('strftime', text(pattern), readable(time)), undefined);
  switch (field) {
    case 'quarter': {
      const count = op('%', op('-', integer(1), part('month', time)), integer(3));
      return start(text('start of month'), op('||', count, text(' months')));
    }
    case 'week':
      return start(text('start of day'), text('-6 days'), text('weekday 1'));
    case 'hour':
      return formatted('%Y-%m-%d %H:00:00');
    case 'minute':
      return formatted('%Y-%m-%d %H:%M:00');
    case 'second':
      return start();
    case 'millisecond':
      return withFraction(seconds, fraction && withoutZeros(substr(fraction, 1, 4)));
    case 'microsecond':
      return withFraction(seconds, fraction);
    default:
      return start(text(`start of ${field}`));
  }
};

/** The months apart, less the last one where it is not whole. */
function wholeMonths(start: Expression, end: Expression): Expression {
  const index = (time: Expression): Expression =>
    op('+', times(part('year', time), 12n), part('month', time));
  const withinMonth = (time: Expression): Expression => fn('rtrim', substr(time, 9), text('.:0'));
  const [from, to] = [withinMonth(start), withinMonth(end)];
  const backward = call('negate', [typed(INT, op('>', to, from))], INT);
  const short = caseWhen(op('<', start, end), typed(INT, op('<', to, from)), backward);
  return op('-', op('-', index(end), index(start)), short);
}

const unitsBetween: Mapping<'unitsBetween'> = ([start, end], site) => {
  const field = fieldOf(site);
  const inUnits = (count: Expression, length: bigint): Expression =>
    length === 1n ? count : op('/', count, integer(length));
  if (isCalendarUnit(field)) return inUnits(wholeMonths(start, end), lengthOf(field));
  const isWhole = [start, end].every((it) => partsOf(it).fraction === undefined);
  if (isWhole && lengthOf(field) >= MICROSECONDS.second) {
    const seconds = shifted(toEpoch(end, 'second'), '-', toEpoch(start, 'second'));
    return inUnits(seconds, lengthOf(field) / MICROSECONDS.second);
  }
  return inUnits(op('-', inMicroseconds(end), inMicroseconds(start)), lengthOf(field));
};

export const TIME: ScalarMappings = {
  ...PLAIN_TIME,
  datePart: ([time], site) => datePart(fieldOf(site), time),
  truncateTime,
  addInterval: shift(1n),
  subtractInterval: shift(-1n),
  addUnits: ([time, count], site) => {
    assumeTimestamp(site);
    return moved(time, { count, unit: fieldOf(site) }, site.node.type.kind === 'date');
  },
  daysBetween: ([end, start]) =>
    exactValue(start) === 0n
      ? op('/', fn('unixepoch', end), integer(86_400))
      : castTo(INT, op('-', fn('julianday', end), fn('julianday', start))),
  unitsBetween,
  lastDay: ([date]) => fn('date', date, text('start of month'), text('+1 month'), text('-1 day')),
  makeDate: (args) => unlessNull(args, typed(DATE, fn('format', text('%04d-%02d-%02d'), ...args))),
  toEpoch: ([time], site) => toEpoch(time, fieldOf(site)),
  fromEpoch: ([count], site) => {
    const field = fieldOf(site);
    if (site.node.args[0]?.type.kind === 'integer') return fromEpoch(count, field);
    // A decimal is held as the nearest double, which may lie just below it.
    const isFiner = site.node.args.some(isFinerThanMicroseconds);
    const exact = times(count, lengthOf(field));
    const microseconds = castTo(BIGINT, isFiner ? exact : fn('round', exact));
    return timeCall('fromEpoch', 'microsecond', [microseconds], TIMESTAMP);
  },
  formatTime,
  parseTime,
  currentDate: () => keyword('CURRENT_DATE'),
  currentTimestamp: () => trimmedMilliseconds(text('now')),
};

export function bucket(time: Expression, size: bigint, offset: bigint): Expression {
  const truncated = truncatedBucket(time, size, offset);
  if (truncated !== undefined) return truncated;
  const fits = (unit: TimeField): boolean =>
    [size, offset].every((it) => it % lengthOf(unit) === 0n);
  const field = fits('second') ? 'second' : fits('millisecond') ? 'millisecond' : 'microsecond';
  const width = size / lengthOf(field);
  const origin = floorRemainder(offset, size) / lengthOf(field);
  const epoch = timeCall('toEpoch', field, [time], BIGINT);
  // Seconds and milliseconds are far below 2^53, so this floor is exact.
  const start =
    field === 'microsecond'
      ? op('-', epoch, excess(plus(epoch, -origin), width))
      : plus(times(fn('floor', op('/', plus(epoch, -origin), real(width))), width), origin);
  return timeCall('fromEpoch', field, [typed(BIGINT, start)], TIMESTAMP);
}
