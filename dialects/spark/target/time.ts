import { javaPattern } from '#common/pattern-codes';
import { fieldOf, intervalOf, shifted, truncatedBucket } from '#common/time';
import { int32, isMonths, named, plus, timeCall, times } from '#common/trees';
import { roundInUtc, type Regions } from '#common/zones';
import { boolean, call, integer, text } from '#ir/build';
import { exactValue, textValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { isCalendarUnit, MONTHS, type TimeField } from '#ir/time';
import { BIGINT, DATE, differInInstants, INSTANT, INT, scaleOf, TIMESTAMP } from '#ir/types';
import { castTo, fn, form, keyword, op, typed, type Mapping, type ScalarMappings } from '#target';
import { argumentsOf, builtIn, converting } from './calls.js';

export function parsedAs(
  kind: 'date' | 'timestamp',
  args: readonly Expression[],
  node: Call,
): Expression {
  const read = [...args, text(javaPattern(node.pattern))];
  if (!node.lenient) return builtIn(`to_${kind}`, ...read);
  const time = builtIn('try_to_timestamp', ...read);
  return kind === 'date' ? castTo(DATE, time) : time;
}

/** A zoneless time that is taken to be in UTC is stored as that instant already. */
const toUtc: Mapping<'toUtc'> = (args, site) => {
  const { type, args: given } = site.node;
  const isStoredSo = textValue(args[1]) === 'UTC' && differInInstants(given[0]?.type ?? type, type);
  return isStoredSo ? args[0] : converting('to_utc_timestamp')(args, site);
};

const formatTime: Mapping<'formatTime'> = ([time], { node }) => {
  const pattern = javaPattern(node.pattern);
  const [seconds] = argumentsOf(node.args[0], 'fromEpoch', 'second');
  if (seconds?.type.kind !== 'integer') return builtIn('date_format', time, text(pattern));
  const isDefault = pattern === 'yyyy-MM-dd HH:mm:ss';
  return builtIn('from_unixtime', seconds, ...(isDefault ? [] : [text(pattern)]));
};

function datePart(field: TimeField, time: Expression): Expression {
  switch (field) {
    case 'week':
      return builtIn('weekofyear', time);
    case 'isoYear':
      return form`extract(YEAROFWEEK FROM ${time})`;
    case 'isoDayOfWeek':
      return plus(builtIn('weekday', time), 1);
    case 'millisecond':
      return castTo(INT, builtIn('date_format', time, text('SSS')));
    case 'microsecond':
      return castTo(INT, builtIn('date_format', time, text('SSSSSS')));
    default:
      return builtIn(field.toLowerCase(), time);
  }
}

/** For the functions that take an INT, and would reject a BIGINT. */
export function asInt(count: Expression): Expression {
  return count.type.kind === 'unknown' ? count : int32(count);
}

const addUnits: Mapping<'addUnits'> = ([time, count], site) => {
  const field = fieldOf(site);
  if (site.node.type.kind !== 'date') {
    return builtIn('timestampadd', keyword(field.toUpperCase()), count, time);
  }
  if (isCalendarUnit(field)) return builtIn('add_months', time, times(count, MONTHS[field]));
  const [negated] = argumentsOf(site.node.args[1], 'negate');
  const known = exactValue(count);
  const earlier = negated ?? (known !== undefined && known < 0n ? integer(-known) : undefined);
  const days = times(asInt(earlier ?? count), field === 'week' ? 7n : 1n);
  return builtIn(earlier === undefined ? 'date_add' : 'date_sub', time, days);
};

/** A date stays one only beside an interval whose type counts days or months. */
function shift(operator: '+' | '-'): Mapping<'addInterval'> {
  return ([time, interval], { node }) => {
    const result = shifted(time, operator, interval);
    const mayWiden =
      node.type.kind === 'date' && interval.kind !== 'literal' && !isMonths(interval);
    return mayWiden ? castTo(DATE, result) : result;
  };
}

function epochUnit(field: TimeField): string {
  return field === 'second' ? 'seconds' : field.replace('second', 's');
}

const REGIONS: Regions = {
  fromUtc: (...args) => call('fromUtc', args, TIMESTAMP),
  toUtc: (...args) => call('toUtc', args, TIMESTAMP),
};

export const TIME: ScalarMappings = {
  datePart: ([time], site) => typed(INT, datePart(fieldOf(site), time)),
  truncateTime: ([time], site) => {
    const unit = text(fieldOf(site).toUpperCase());
    if (site.node.type.kind !== 'date') return builtIn('date_trunc', unit, time);
    const isLonger = isCalendarUnit(fieldOf(site)) || fieldOf(site) === 'week';
    return isLonger ? builtIn('trunc', time, unit) : time;
  },
  addInterval: shift('+'),
  subtractInterval: shift('-'),
  addUnits,
  toInterval: ([count], site) => intervalOf(count, fieldOf(site)),
  daysBetween: converting('datediff', INT),
  unitsBetween: ([start, end], site) =>
    typed(BIGINT, builtIn('timestampdiff', keyword(fieldOf(site).toUpperCase()), start, end)),
  monthsBetween: ([end, start]) => builtIn('months_between', end, start, boolean(false)),
  timeBetween: ([end, start]) => op('-', end, start),
  lastDay: converting('last_day'),
  makeDate: converting('make_date'),
  toEpoch: ([time], site) => fn(`unix_${epochUnit(fieldOf(site))}`, time),
  fromEpoch: ([count], site) => {
    const field = fieldOf(site);
    const hasFraction = count.type.kind === 'decimal' || count.type.kind === 'float';
    // timestamp_seconds fails where a cast drops digits.
    if (field === 'second' && scaleOf(count.type) > 6) return castTo(INSTANT, count);
    if (field === 'second' || !hasFraction) return fn(`timestamp_${epochUnit(field)}`, count);
    const microseconds = times(count, field === 'millisecond' ? 1000n : 1n);
    return fn('timestamp_micros', castTo(BIGINT, microseconds));
  },
  formatTime,
  parseTime: (args, { node }) => parsedAs('timestamp', args, node),
  fromUtc: converting('from_utc_timestamp'),
  toUtc,
  lastToUtc: (args, site) => roundInUtc('last', args, REGIONS, site),
  currentDate: named('current_date'),
  currentTimestamp: named('current_timestamp'),
};

/** For the windows that `window()` cannot say. */
export function bucket(time: Expression, size: bigint, offset: bigint): Expression {
  const whole = [size, offset].every((length) => length % 1_000_000n === 0n);
  const [field, unit] = whole ? (['second', 1_000_000n] as const) : (['microsecond', 1n] as const);
  const count = timeCall('toEpoch', field, [time], BIGINT);
  const excess = fn('pmod', plus(count, -offset / unit), integer(size / unit));
  const start = typed(BIGINT, op('-', count, excess));
  return truncatedBucket(time, size, offset) ?? timeCall('fromEpoch', field, [start], TIMESTAMP);
}
