// Values as text and as JSON.
import { clockText, dateText } from '#ir/calendar';
import { decimalText } from '#ir/decimal';
import { MICROSECONDS } from '#ir/time';
import { offsetAt, offsetText, type Zone } from '#ir/time-zone';
import { isInstant, type IntervalType, type SqlType } from '#ir/types';
import { dayOf, SECOND, timeOfDay } from './clock.js';
import { add, divideFlooring } from './exact.js';
import { CELL_BYTES, reserve } from './memory.js';
import { at, isList, type Entry, type Exact, type List, type Value } from './value.js';
import { checkTextLength } from './value-size.js';
import { nodeOfVariant, variantText } from './variant.js';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Decimals, integers beyond 2^53, NaN and the infinities become strings. */
export function toJson(value: Value, type: SqlType, zone: Zone = 0): Json {
  if (value !== null && type.kind === 'variant') return toText(value, type);
  if (value === null || typeof value === 'boolean' || typeof value === 'string') return value;
  if (isList(value)) reserve((1 + value.length) * CELL_BYTES);
  switch (type.kind) {
    case 'integer':
      return typeof value === 'number' ? value : String(value);
    case 'float':
      return Number.isFinite(value) ? shortest(value as number, type.bits) : String(value);
    case 'array':
      return (value as List).map((element) => toJson(element, type.element, zone));
    case 'struct':
      return Object.fromEntries(
        type.fields.map(({ name, type }, index) => [
          name,
          toJson(at(value as List, index), type, zone),
        ]),
      );
    case 'map':
      return Object.fromEntries(
        (value as Entry[]).map(([key, item]) => [
          toText(key, type.key, zone),
          toJson(item, type.value, zone),
        ]),
      );
    default:
      return toText(value, type, zone);
  }
}

/** The text to show a person. In a zone, an instant is its local time and its offset. */
export function displayText(value: Value, type: SqlType, zone: Zone = 0): string {
  if (value === null) return 'NULL';
  return type.kind === 'binary' ? (value as string) : toText(value, type, zone);
}

/** With no zone, the text that a cast gives. NULL only occurs within an array, a struct or a map. */
export function toText(value: Value, type: SqlType, zone: Zone = 0): string {
  if (value === null) return 'null';
  switch (type.kind) {
    case 'decimal':
      return decimalText(BigInt(value as Exact), type.scale);
    case 'float':
      return floatText(shortest(value as number, type.bits));
    case 'binary':
      return new TextDecoder().decode(bytesFromHex(value as string));
    case 'variant':
      return variantText(nodeOfVariant(value as string));
    case 'date':
      return dateText(value as number);
    case 'timestamp':
      if (zone === 0 || !isInstant(type)) return timeText(value as Exact);
      return localTimeText(value as Exact, zone).join('');
    case 'interval':
      return intervalText(BigInt(value as Exact), type);
    case 'array':
      return `[${listed(value as List, (element) => toText(element, type.element, zone))}]`;
    case 'struct':
      return `{${listed(value as List, (field, index) => toText(field, at(type.fields, index).type, zone))}}`;
    case 'map': {
      const entryText = ([key, item]: Entry): string =>
        `${toText(key, type.key, zone)} -> ${toText(item, type.value, zone)}`;
      return `{${listed(value as Entry[], entryText)}}`;
    }
    default:
      return String(value);
  }
}

/** Items may be one shared value many times over, so the text can be far larger than they are. */
function listed<T>(items: readonly T[], textOf: (item: T, index: number) => string): string {
  let length = 0;
  const texts = items.map((item, index) => {
    const text = textOf(item, index);
    checkTextLength((length += text.length), text.length + CELL_BYTES);
    return text;
  });
  return texts.join(', ');
}

/** Neighbouring rows tend to fall on one day. */
let lastDate = { day: NaN, text: '' };

/** `timestampText` without BigInt, which would take most of the time that printing a result does. */
function timeText(time: Exact): string {
  const day = dayOf(time);
  if (day !== lastDate.day) lastDate = { day, text: dateText(day) };
  return `${lastDate.text} ${clockText(timeOfDay(time))}`;
}

/** What the zone's clocks show at an instant, and their offset, such as `-05:00`. */
export function localTimeText(instant: Exact, zone: Zone): [time: string, offset: string] {
  const offset = offsetAt(zone, Number(divideFlooring(instant, SECOND)));
  return [timeText(add(instant, offset * SECOND)), offsetText(offset)];
}

/** The number with the fewest digits that is the same float at this width. */
export function shortest(value: number, bits: 32 | 64): number {
  if (bits === 64 || value === 0) return value;
  for (let digits = 1; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}

/** As Java spells it: `1.0`, `0.001`, `1.0E7`. */
export function floatText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const withPoint = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(value));
  const [mantissa = '', exponent] = value.toExponential().split('e');
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}

function intervalText(length: bigint, { unit }: IntervalType): string {
  const [sign, size] = length < 0n ? ['-', -length] : ['', length];
  if (unit === 'month') return `INTERVAL '${sign}${size / 12n}-${size % 12n}' YEAR TO MONTH`;
  const { day } = MICROSECONDS;
  return `INTERVAL '${sign}${size / day} ${clockText(Number(size % day))}' DAY TO SECOND`;
}

export function bytesFromHex(hex: string): Uint8Array {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}
