// The operators on dates, timestamps and intervals.
import { call, integer, literal } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import {
  BIGINT,
  DATE,
  DOUBLE,
  INT,
  isNumeric,
  isTemporal,
  MONTH_INTERVAL,
  STRING,
  TIME_INTERVAL,
  type IntervalType,
} from '#ir/types';
import type { Operation } from './arithmetic.js';
import { isSurelyNumeric } from './casts.js';
import { asDate, asNumber, asTimestamp, coerce, commonType } from './coercion.js';
import type { TypingContext } from './context.js';
import { convertImplicitly, widen } from './conversion.js';
import { hasFields, intervalOf, smallestUnit, unitsIn } from './intervals.js';
import { fieldCall, isCallOf, isUnknown, negated, real } from './nodes.js';
import { assume } from './report.js';

/** Undefined where the operands are not of a kind that this operation takes for time. */
export function timeArithmetic(
  operation: Operation,
  left: Expression,
  right: Expression,
  context: TypingContext,
): Expression | undefined {
  const hasInterval = left.type.kind === 'interval' || right.type.kind === 'interval';
  if (hasInterval) return intervalArithmetic(operation, left, right, context);
  if (!isTemporal(left.type) && !isTemporal(right.type)) return undefined;
  if (operation === 'subtract') return subtractFromTime(left, right, context);
  if (operation !== 'add') return undefined;
  const [time, amount] = isTemporal(left.type) ? [left, right] : [right, left];
  if (time.type.kind === 'date' && context.rules.time.hasPlainArithmetic) {
    return isDayCount(amount) ? fieldCall('addUnits', 'day', [time, amount], DATE) : undefined;
  }
  if (amount.type.kind === 'null') return literal(null, time.type);
  return isUnknown(amount) ? call('addInterval', [time, amount], time.type) : undefined;
}

function isDayCount({ type }: Expression): boolean {
  return type.kind === 'integer' || type.kind === 'unknown' || type.kind === 'null';
}

function subtractFromTime(
  left: Expression,
  right: Expression,
  context: TypingContext,
): Expression | undefined {
  if (!context.rules.time.hasPlainArithmetic) {
    return isUnknown(right) ? call('subtractInterval', [left, right], left.type) : undefined;
  }
  if (left.type.kind === 'date' && isDayCount(right)) {
    if (isUnknown(right) && right.kind !== 'placeholder' && !isSurelyNumeric(right)) {
      assume(right, 'an integer, and not a date', context);
    }
    return fieldCall('addUnits', 'day', [left, negated(right)], DATE);
  }
  if (isNumeric(left.type) || isNumeric(right.type)) return undefined;
  if (left.type.kind === 'timestamp' || right.type.kind === 'timestamp') {
    const { type } = left.type.kind === 'timestamp' ? left : right;
    const ends = [left, right].map((end) =>
      ['string', 'date'].includes(end.type.kind)
        ? coerce(end, type, context)
        : asTimestamp(end, context),
    );
    return call('timeBetween', ends, TIME_INTERVAL);
  }
  if (isUnknown(left)) assume(left, 'a DATE', context);
  const ends = [asDate(left, context), asDate(right, context)];
  return intervalOf(call('daysBetween', ends, INT), 'day');
}

function intervalArithmetic(
  operation: Operation,
  left: Expression,
  right: Expression,
  context: TypingContext,
): Expression | undefined {
  if (left.type.kind === 'interval' && right.type.kind === 'interval') {
    const type = commonType([left.type, right.type], context.rules);
    if (type?.kind !== 'interval') return undefined;
    if (operation === 'add' || operation === 'subtract')
      return call(operation, [left, right], type);
    if (operation !== 'quotient') return undefined;
    return call(operation, [unitsIn(left, type.unit), unitsIn(right, type.unit)], BIGINT);
  }
  const comesFirst = left.type.kind === 'interval';
  const [interval, other] = comesFirst ? [left, right] : [right, left];
  if (interval.type.kind !== 'interval') return undefined;
  if (operation === 'multiply' || (operation === 'divide' && comesFirst)) {
    const type = interval.type.unit === 'month' ? MONTH_INTERVAL : TIME_INTERVAL;
    const factor = asNumber(other, context);
    const isWhole = operation === 'multiply' && ['integer', 'null'].includes(factor.type.kind);
    const isCalendar = !hasFields(interval.type);
    // Only then does a date to which the product is added stay a date.
    const mayBeWhole = operation === 'multiply' && type.unit !== 'month' && isUnknown(other);
    if (isCalendar && mayBeWhole) assume(other, 'an integer', context);
    if (isCalendar && (isWhole || mayBeWhole))
      return call(operation, [interval, factor], interval.type);
    if (type.unit !== 'month' || isWhole) return call(operation, [interval, factor], type);
    // Engines would turn what is left of a month into days.
    const months = real(
      operation,
      widen(unitsIn(interval, 'month'), DOUBLE),
      widen(factor, DOUBLE),
    );
    const rounded = isCalendar ? months : real('round', months, integer(0));
    return fieldCall('toInterval', 'month', [widen(rounded, INT)], type);
  }
  if (operation === 'quotient' && other.type.kind === 'null') return literal(null, BIGINT);
  if (operation === 'add') return shift('addInterval', other, interval, interval.type, context);
  if (operation !== 'subtract' || comesFirst) return undefined;
  return shift('subtractInterval', other, interval, interval.type, context);
}

function shift(
  name: 'addInterval' | 'subtractInterval',
  time: Expression,
  interval: Expression,
  type: IntervalType,
  context: TypingContext,
): Expression | undefined {
  const shifted = (start: Expression, by = interval): Expression =>
    call(name, [start, by], start.type);
  const keepsDate = type.unit === 'month' || smallestUnit(type) === 'day';
  const hoursMakeTimestamp = context.rules.time.datePlusHours === 'timestamp';
  switch (time.type.kind) {
    case 'timestamp':
      return shifted(time);
    case 'null':
      return literal(null, context.rules.time.timestamp);
    case 'string':
      if (!context.rules.convertsText) return undefined;
      return convertImplicitly(shifted(asTimestamp(time, context)), STRING, context);
    case 'unknown':
      return shifted(keepsDate || !hoursMakeTimestamp ? time : asTimestamp(time, context));
    case 'date':
      if (keepsDate) return shifted(time);
      return hoursMakeTimestamp
        ? shifted(asTimestamp(time, context))
        : shifted(time, wholeDays(interval));
    default:
      return undefined;
  }
}

/** The whole days in an interval. `n * INTERVAL '1' DAY` is known to be n of them. */
function wholeDays(interval: Expression): Expression {
  const [unit, count] = isCallOf(interval, 'multiply') ? interval.args : [];
  const isDays = count?.type.kind === 'integer' && exactValue(unit) === MICROSECONDS.day;
  return intervalOf(isDays && count ? count : unitsIn(interval, 'day'), 'day');
}
