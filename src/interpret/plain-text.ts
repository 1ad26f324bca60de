// Nearly all numbers and times in a file have one plain form, such as -12.5 or 2024-03-31 23:59:59,
// which can be read without BigInt or captures. Any other text gives undefined here.
import { dayNumber } from '#ir/calendar';
import { offsetOfLocal, type Zone } from '#ir/time-zone';
import { isInstant, type DecimalType, type SqlType } from '#ir/types';
import { toPrecision } from './clock.js';
import { add, multiply, tenToThe } from './exact.js';
import type { Exact } from './value.js';

/** Where this reads a value, a cast reads the same one. */
export function plainReader(
  type: SqlType,
  zone: Zone = 0,
): ((text: string) => Exact | undefined) | undefined {
  switch (type.kind) {
    case 'integer': {
      const limit = 2 ** (type.bits - 1);
      return (text) => {
        const value = shortDecimal(text, 0);
        return value >= -limit && value < limit ? value + 0 : undefined;
      };
    }
    case 'decimal':
      return (text) => plainDigits(text, type);
    case 'float':
      return (text) => {
        const value = shortDecimal(text, EXACT_DIGITS);
        if (Number.isNaN(value)) return undefined;
        return type.bits === 32 ? Math.fround(value) : value;
      };
    case 'date':
      return plainDate;
    case 'timestamp':
      return (text) => plainTimestamp(text, type, zone);
    default:
      return undefined;
  }
}

/** A double holds any whole number of so many digits. */
const EXACT_DIGITS = 15;
const [ZERO, POINT, MINUS] = [48, 46, 45];

/** NaN unless the text is a few digits, with no more than `maxScale` of them after a point. */
function shortDecimal(text: string, maxScale: number): number {
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (text.length === first || text.length - first > EXACT_DIGITS) return NaN;
  let digits = 0;
  let scale = 0;
  for (let index = first; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      continue;
    }
    if (code !== POINT || scale > 0 || index === first) return NaN;
    scale = text.length - index - 1;
    if (scale === 0 || scale > maxScale) return NaN;
  }
  // Both operands are exact, so the quotient is the nearest double.
  return (first === 1 ? -digits : digits) / (tenToThe(scale) as number);
}

export function plainDigits(text: string, { precision, scale }: DecimalType): number | undefined {
  if (text.length + scale > EXACT_DIGITS) return undefined;
  // With so few digits, the error of a double is far below a half.
  const digits = Math.round(shortDecimal(text, scale) * (tenToThe(scale) as number)) + 0;
  return Math.abs(digits) < tenToThe(Math.min(precision, EXACT_DIGITS)) ? digits : undefined;
}

const PLAIN_DATE_PATTERN = /^\d{4}-\d\d-\d\d$/;
const PLAIN_TIMESTAMP_PATTERN = /^\d{4}-\d\d-\d\d[ T][0-2]\d:[0-5]\d:[0-5]\d(?:\.\d{1,6})?$/;

/** The number that the digits from `start` to `end` spell, with zeros for those past the text. */
function digitsAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let index = start; index < end; index++) {
    value = value * 10 + (index < text.length ? text.charCodeAt(index) - ZERO : 0);
  }
  return value;
}

function leadingDate(text: string): number | undefined {
  return dayNumber(digitsAt(text, 0, 4), digitsAt(text, 5, 7), digitsAt(text, 8, 10));
}

export function plainDate(text: string): number | undefined {
  return PLAIN_DATE_PATTERN.test(text) ? leadingDate(text) : undefined;
}

export function plainTimestamp(text: string, type: SqlType, zone: Zone): Exact | undefined {
  if (!PLAIN_TIMESTAMP_PATTERN.test(text)) return undefined;
  const days = leadingDate(text);
  const hour = digitsAt(text, 11, 13);
  if (days === undefined || hour > 23) return undefined;
  const shown = ((days * 24 + hour) * 60 + digitsAt(text, 14, 16)) * 60 + digitsAt(text, 17, 19);
  const seconds = zone !== 0 && isInstant(type) ? shown - offsetOfLocal(zone, shown) : shown;
  return toPrecision(add(multiply(seconds, 1_000_000), digitsAt(text, 20, 26)), type);
}
