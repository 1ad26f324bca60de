// Values from text. Each function gives undefined for text that is not a value of the type.
import { bytesToHex } from '@noble/hashes/utils';
import { parseDate, parseTimestamp } from '#ir/calendar';
import { parseDecimal, powerOfTen, rescale } from '#ir/decimal';
import { parseBoolean, parseFloatText, withoutPadding } from '#ir/number-text';
import type { Zone } from '#ir/time-zone';
import { isInstant, type DecimalType, type IntegerType, type SqlType } from '#ir/types';
import { toPrecision } from './clock.js';
import { exact } from './exact.js';
import { plainDate, plainDigits, plainTimestamp } from './plain-text.js';
import type { Exact, Value } from './value.js';
import { jsonOfCell, parseVariant } from './variant.js';

/**
 * Reads text as a cast from a string does. An array, a struct or a map is written in JSON. Which
 * text stands for NULL is for the caller to say. An instant with no offset is in `zone`.
 */
export function parseCell(text: string, type: SqlType, zone: Zone = 0): Value | undefined {
  switch (type.kind) {
    case 'boolean':
      return parseBoolean(text);
    case 'integer':
      return parseInteger(withoutPadding(text), type);
    case 'decimal':
      return plainDigits(text, type) ?? parseDigits(withoutPadding(text), type);
    case 'float':
      return parseFloatText(text, type.bits);
    case 'date':
      return plainDate(text) ?? parseDate(text);
    case 'timestamp':
      return (
        plainTimestamp(text, type, zone) ?? anyTimestamp(text, type, isInstant(type) ? zone : 0)
      );
    case 'binary':
      return bytesToHex(new TextEncoder().encode(text));
    case 'variant':
      return parseVariant(text);
    case 'interval':
      return undefined;
    case 'array':
    case 'struct':
    case 'map':
      return parseNested(text, type, zone);
    default:
      return text;
  }
}

const INTEGER_PATTERN = /^[+-]?\d+$/;

function parseInteger(text: string, { bits }: IntegerType): Exact | undefined {
  if (!INTEGER_PATTERN.test(text)) return undefined;
  const value = Number(text) + 0;
  if (Number.isSafeInteger(value)) {
    return bits === 64 || (value << (32 - bits)) >> (32 - bits) === value ? value : undefined;
  }
  const large = BigInt(text);
  return BigInt.asIntN(bits, large) === large ? large : undefined;
}

function parseDigits(text: string, { precision, scale }: DecimalType): Exact | undefined {
  const decimal = parseDecimal(text);
  if (decimal === undefined) return undefined;
  const digits = rescale(decimal.digits, decimal.scale, scale);
  return (digits < 0n ? -digits : digits) < powerOfTen(precision) ? exact(digits) : undefined;
}

function anyTimestamp(text: string, type: SqlType, zone: Zone): Exact | undefined {
  const time = parseTimestamp(text, type.kind === 'timestamp' && type.ignoresZone, zone);
  return time === undefined ? undefined : toPrecision(exact(time), type);
}

function parseNested(text: string, type: SqlType, zone: Zone): Value | undefined {
  try {
    return fromJson(JSON.parse(text), type, zone);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Reads parsed JSON, such as `toJson` gives, as a value of the type. It may hold bytes and Maps. */
export function fromJson(json: unknown, type: SqlType, zone: Zone = 0): Value | undefined {
  if (json === null || json === undefined) return null;
  if (json instanceof Uint8Array) return fromBytes(json, type, zone);
  if (type.kind === 'variant') return parseVariant(jsonOfCell(json));
  if (typeof json !== 'object') return parseCell(String(json), type, zone);
  if (Array.isArray(json) && type.kind === 'array') {
    return allRead(json.map((element) => fromJson(element, type.element, zone)));
  }
  const entries = json instanceof Map ? json : new Map<unknown, unknown>(Object.entries(json));
  if (!Array.isArray(json) && type.kind === 'struct') {
    return allRead(type.fields.map((field) => fromJson(entries.get(field.name), field.type, zone)));
  }
  if (!Array.isArray(json) && type.kind === 'map') {
    const read = ([key, item]: [unknown, unknown]): Value | undefined =>
      allRead([
        typeof key === 'string' ? parseCell(key, type.key, zone) : fromJson(key, type.key, zone),
        fromJson(item, type.value, zone),
      ]);
    return allRead([...entries].map(read));
  }
  return type.kind === 'string' ? jsonOfCell(json) : undefined;
}

/** Some writers do not say which bytes are text, so they fit any type that their text fits. */
function fromBytes(bytes: Uint8Array, type: SqlType, zone: Zone): Value | undefined {
  if (type.kind === 'binary') return bytesToHex(bytes);
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  const isText = bytesToHex(new TextEncoder().encode(text)) === bytesToHex(bytes);
  return isText ? parseCell(text, type, zone) : undefined;
}

function allRead(values: readonly (Value | undefined)[]): Value | undefined {
  return values.every((value) => value !== undefined) ? values : undefined;
}
