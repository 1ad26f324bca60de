// Reads what an engine returned as values of the types that the source gives.
import { isLosslessNumber, parse } from 'lossless-json';
import { displayText, exact, parseCell, type Value } from '#interpret/index';
import { at, isList } from '#interpret/value';
import { parseTimestamp } from '#ir/calendar';
import { parseDecimal, rescale } from '#ir/decimal';
import { MICROSECONDS } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import { DOUBLE, scaleOf, type IntervalType, type SqlType } from '#ir/types';
import type { Cell } from './engines/engine.js';

/** What an engine gave that is no value of the expected type. It equals nothing. */
export class Misfit {
  constructor(readonly text: string) {}
}

export type Reading = Value | Misfit;

export interface Leniency {
  /** The engine computes decimals as floats. */
  readonly floatDecimals?: boolean;
  /** The value goes into a column of the type, which rounds it. */
  readonly stored?: boolean;
  /** How far a fraction may be off, where the user accepts a double's precision. */
  readonly margin?: number;
}

/** What holds for all columns, with the margin of each. */
export interface Leniencies extends Omit<Leniency, 'margin'> {
  readonly margins?: readonly number[];
}

export function leniencyOf(all: Leniencies, column: number): Leniency {
  const margin = all.margins?.[column];
  return margin ? { ...all, margin, floatDecimals: true } : all;
}

export const TOLERANCE = { 32: 1e-6, 64: 1e-9 } as const;

function isNear(a: number, b: number, tolerance: number, margin = 0): boolean {
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Object.is(a, b);
  return Math.abs(a - b) <= margin + tolerance * Math.max(1, Math.abs(a), Math.abs(b));
}

export function readCell(cell: Cell, type: SqlType, leniency: Leniency): Reading {
  const value = valueOf(cell, type, leniency);
  return value === undefined ? new Misfit(cellText(cell)) : value;
}

export function readingText(reading: Reading, type: SqlType, zone: Zone = 0): string {
  return reading instanceof Misfit ? reading.text : displayText(reading, type, zone);
}

function cellText(cell: Cell): string {
  if (cell === null) return 'NULL';
  return typeof cell === 'string' ? cell : `[${cell.map(cellText).join(', ')}]`;
}

function valueOf(cell: Cell, type: SqlType, leniency: Leniency): Value | undefined {
  if (cell === null) return null;
  if (type.kind === 'array' || type.kind === 'struct' || type.kind === 'map') {
    const items = typeof cell === 'string' ? itemsIn(cell, type) : cell;
    return items && nestedValue(items, type, leniency);
  }
  if (typeof cell !== 'string') return undefined;
  switch (type.kind) {
    case 'integer':
    case 'decimal':
      return digitsOf(cell, scaleOf(type), leniency);
    case 'float':
      return parseCell(cell, DOUBLE);
    case 'date':
    case 'timestamp': {
      const time = parseTimestamp(cell);
      if (time === undefined || !/^[+-]?\d+-\d\d-\d\d/.test(cell)) return undefined;
      if (leniency.stored) return parseCell(cell, type);
      if (type.kind === 'timestamp') return exact(time);
      return time % MICROSECONDS.day === 0n ? exact(time / MICROSECONDS.day) : undefined;
    }
    case 'interval':
      return intervalOf(cell, type);
    case 'binary':
      return cell.startsWith('\\x') ? cell.slice(2) : undefined;
    default:
      return parseCell(cell, type);
  }
}

function digitsOf(text: string, scale: number, leniency: Leniency): Value | undefined {
  const decimal = parseDecimal(text);
  if (decimal === undefined) return undefined;
  const digits = rescale(decimal.digits, decimal.scale, scale);
  const isExact = rescale(digits, scale, decimal.scale) === decimal.digits;
  const isClose =
    leniency.floatDecimals &&
    isNear(
      Number(digits) / 10 ** scale,
      Number(text),
      TOLERANCE[64],
      scale > 0 ? leniency.margin : 0,
    );
  return isExact || isClose || leniency.stored ? exact(digits) : undefined;
}

function nestedValue(items: readonly Cell[], type: SqlType, leniency: Leniency): Value | undefined {
  if (type.kind === 'struct' && items.length !== type.fields.length) return undefined;
  const values = items.map((item, index) => valueOf(item, itemType(type, index), leniency));
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** The type of an array's element, a struct's field or a map's entry. */
export function itemType(type: SqlType, index: number): SqlType {
  if (type.kind === 'array') return type.element;
  if (type.kind === 'struct') return at(type.fields, index).type;
  if (type.kind !== 'map') return type;
  return { kind: 'struct', fields: [type.key, type.value].map((it) => ({ name: '', type: it })) };
}

/** The items of a collection that came as text: JSON, or PostgreSQL's `{a,b}` and `(a,b)`. */
function itemsIn(text: string, type: SqlType): readonly Cell[] | undefined {
  const opener = type.kind === 'array' ? '{' : '(';
  if (text.startsWith(opener)) return postgresItems(text);
  try {
    const cell = fromJson(parse(text), type);
    return typeof cell === 'string' || cell === null ? undefined : cell;
  } catch {
    return undefined;
  }
}

function fromJson(json: unknown, type: SqlType): Cell {
  if (json === null || json === undefined) return null;
  if (typeof json !== 'object' || isLosslessNumber(json)) return String(json);
  if (Array.isArray(json)) {
    return json.map((item) => fromJson(item, type.kind === 'array' ? type.element : type));
  }
  const entries = new Map(Object.entries(json));
  if (type.kind === 'struct') {
    return type.fields.map((field) => fromJson(entries.get(field.name), field.type));
  }
  const held = type.kind === 'map' ? type.value : type;
  return [...entries].map(([key, it]) => [key, fromJson(it, held)]);
}

function postgresItems(text: string): Cell[] {
  const isArray = text.startsWith('{');
  const body = text.slice(1, -1);
  if (isArray && body === '') return [];
  const item = /(?:"((?:[^"\\]|\\.|"")*)"|(\{(?:"(?:[^"\\]|\\.)*"|[^"}])*\}|[^,]*)),/gsy;
  return Array.from(`${body},`.matchAll(item), ([, quoted, bare = '']) => {
    if (quoted !== undefined) return quoted.replace(/\\(.)|"(")/gs, '$1$2');
    return bare === (isArray ? 'NULL' : '') ? null : bare;
  });
}

/** `1 year 2 mons`, `-1 days +02:03:04.5`, and the standard `1-2` and `-1 02:03:04.500`. */
function intervalOf(text: string, { unit }: IntervalType): Value | undefined {
  const count = (word: string): bigint =>
    BigInt(new RegExp(`([+-]?\\d+) ${word}`).exec(text)?.[1] ?? 0);
  const [, sign, whole, part] = /^(-?)(\d+)(?:-(\d+)$| \d+:)/.exec(text) ?? [];
  const [, minus, hours, minutes = 0, seconds = 0, fraction = ''] =
    /(-?)(\d+):(\d\d):(\d\d)(?:\.(\d{1,6}))?/.exec(text) ?? [];
  let months = count('year') * 12n + count('mon');
  const clock =
    BigInt(Number(hours ?? 0) * 3600 + Number(minutes) * 60 + Number(seconds)) *
      MICROSECONDS.second +
    BigInt(fraction.padEnd(6, '0'));
  let length = count('day') * MICROSECONDS.day + (minus ? -clock : clock);
  if (whole !== undefined && part !== undefined) months = BigInt(whole) * 12n + BigInt(part);
  else if (whole !== undefined) length += BigInt(whole) * MICROSECONDS.day;
  else if (hours === undefined && !/\d [ymd]/.test(text)) return undefined;
  const [wanted, other] = unit === 'month' ? [months, length] : [length, months];
  return other === 0n ? exact(sign ? -wanted : wanted) : undefined;
}

/** Floats are the same within a tolerance, and maps whatever the order of their entries. */
export function sameReading(a: Reading, b: Reading, type: SqlType, leniency: Leniency): boolean {
  if (a instanceof Misfit || b instanceof Misfit) return false;
  if (a === b || a === null || b === null) return a === b;
  if (type.kind === 'float')
    return isNear(a as number, b as number, TOLERANCE[type.bits], leniency.margin);
  if (type.kind === 'decimal' && leniency.floatDecimals) {
    return isNear(
      Number(a) / 10 ** type.scale,
      Number(b) / 10 ** type.scale,
      TOLERANCE[64],
      leniency.margin,
    );
  }
  if (!isList(a) || !isList(b) || a.length !== b.length) return false;
  return a.every((item, index) => {
    const isSame = (other: Value): boolean =>
      sameReading(item, other, itemType(type, index), leniency);
    return type.kind === 'map' ? b.some(isSame) : isSame(at(b, index));
  });
}

/** Whether `sameReading` can be true of two values that are not identical. */
export function isFuzzy(type: SqlType, leniency: Leniency): boolean {
  if (type.kind === 'array') return isFuzzy(type.element, leniency);
  if (type.kind === 'struct') return type.fields.some((field) => isFuzzy(field.type, leniency));
  if (type.kind === 'decimal') return leniency.floatDecimals === true;
  return type.kind === 'float' || type.kind === 'map';
}
