// The Parquet library turns decimals into doubles, and maps into plain objects whose keys are text.
// So it is shown a schema with no annotations, and what it gives is put together here.
import type { SchemaTree } from 'hyparquet';
import { jsonOfCell } from '#interpret/variant';
import { dateText, floorQuotient, timestampText } from '#ir/calendar';
import { decimalText } from '#ir/decimal';
import * as types from '#ir/types';
import type { SqlType } from '#ir/types';

type Element = SchemaTree['element'];

export interface Decoder {
  readonly type: SqlType;
  /** From the library's value, which is not NULL, to a cell. */
  readonly cellOf: (value: unknown) => unknown;
}

/** Says what a column holds that cannot be read. */
export class Unreadable extends Error {}

/** Times become text, because a JavaScript Date would lose the microseconds. */
export const PARSERS = {
  dateFromDays: (days: number) => dateText(finite(days, MAX_DAYS)),
  timestampFromMilliseconds: (time: bigint) => timestampText(finite(time, MAX_TIME) * 1000n),
  timestampFromMicroseconds: (time: bigint) => timestampText(finite(time, MAX_TIME)),
  timestampFromNanoseconds: (time: bigint) =>
    timestampText(floorQuotient(finite(time, MAX_TIME), 1000n)),
};

const MAX_DAYS = 2 ** 31 - 1;
const MAX_TIME = 2n ** 63n - 1n;

/** DuckDB writes an infinite time as the largest number that fits. */
function finite<Count extends number | bigint>(count: Count, largest: Count): Count {
  if (count >= largest || count <= -largest) throw new Unreadable('an infinite time');
  return count;
}

const STORED_TYPES: Readonly<Record<string, SqlType>> = {
  BOOLEAN: types.BOOLEAN,
  INT32: types.INT,
  INT64: types.BIGINT,
  FLOAT: { kind: 'float', bits: 32 },
  DOUBLE: types.DOUBLE,
  BYTE_ARRAY: types.BINARY,
  FIXED_LEN_BYTE_ARRAY: types.BINARY,
  // Each source writes its own TIMESTAMP in this old form.
  INT96: types.TIMESTAMP,
};

const NANOSECONDS_IN = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };
/** A double keeps this many digits of any decimal. */
const DOUBLE_DIGITS = 15;

function decoderOf(node: SchemaTree): Decoder {
  const single = singleDecoder(node);
  return node.element.repetition_type === 'REPEATED' ? listOf(single) : single;
}

/** Changes the schema to what the library must be shown. Throws `Unreadable`. */
export function columnDecoder(column: SchemaTree): Decoder {
  const decoder = decoderOf(column);
  if (decoder.type.kind !== 'variant') return decoder;
  // A whole cell of VARIANT is written as JSON text.
  return { ...decoder, cellOf: (value) => jsonOfCell(decoder.cellOf(value)) };
}

export function cellOf(value: unknown, decoder: Decoder): unknown {
  return value === null || value === undefined ? null : decoder.cellOf(value);
}

function meaningOf({ logical_type, converted_type }: Element): string {
  return logical_type?.type ?? converted_type ?? '';
}

function removeAnnotations(element: Element): void {
  delete element.converted_type;
  delete element.logical_type;
}

function asItIs(type: SqlType): Decoder {
  return { type, cellOf: (value) => value };
}

function listOf(element: Decoder): Decoder {
  return {
    type: types.arrayType(element.type),
    cellOf: (list) => Array.from(list as unknown[], (it) => cellOf(it, element)),
  };
}

/** For one value of the node, whether or not it is repeated. */
function singleDecoder(node: SchemaTree): Decoder {
  const { element, children } = node;
  if (children.length === 0) return leafDecoder(element);
  const meaning = meaningOf(element);
  if (meaning === 'VARIANT') return { type: types.VARIANT, cellOf: checkedVariant };
  removeAnnotations(element);
  const [inner] = children;
  if (children.length === 1 && inner?.element.repetition_type === 'REPEATED') {
    if (meaning === 'LIST') return within(inner, listOf(elementDecoder(inner, element.name)));
    if (meaning.startsWith('MAP') && inner.children.length === 2)
      return within(inner, mapOf(inner));
  }
  const fields = children.map((it) => ({ name: it.element.name, ...within(it, decoderOf(it)) }));
  return {
    type: { kind: 'struct', fields: fields.map(({ name, type }) => ({ name, type })) },
    cellOf: (record) => Object.fromEntries(fields.map((it) => [it.name, it.cellOf(record)])),
  };
}

/** Reads the child out of its parent's record. */
function within({ element }: SchemaTree, decoder: Decoder): Decoder {
  return {
    type: decoder.type,
    cellOf: (record) => cellOf((record as Record<string, unknown>)[element.name], decoder),
  };
}

/** Older writers repeat the element itself, with no group around it. */
function elementDecoder(repeated: SchemaTree, listName: string): Decoder {
  const [only, another] = repeated.children;
  const { name } = repeated.element;
  const isElement = name === 'array' || name === `${listName}_tuple`;
  if (only === undefined || another !== undefined || isElement) return singleDecoder(repeated);
  return within(only, decoderOf(only));
}

function mapOf(entry: SchemaTree): Decoder {
  removeAnnotations(entry.element);
  const [key, value] = entry.children.map((it) => within(it, decoderOf(it))) as [Decoder, Decoder];
  return {
    type: types.mapType(key.type, value.type),
    cellOf: (entries) =>
      new Map((entries as unknown[]).map((it) => [key.cellOf(it), value.cellOf(it)])),
  };
}

function leafDecoder(element: Element): Decoder {
  const { logical_type: logical, converted_type: converted = '' } = element;
  const meaning = meaningOf(element);
  if (meaning === 'DECIMAL') return decimalDecoder(element);
  if (/^TIME(_|$)/.test(meaning)) return timeDecoder(element);
  if (meaning === 'DATE') {
    element.converted_type = 'DATE';
    return asItIs(types.DATE);
  }
  if (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC)
    return asItIs(types.LOCAL_TIMESTAMP);
  if (meaning.startsWith('TIMESTAMP')) return asItIs(types.INSTANT);
  if (meaning === 'UUID') return asItIs(types.STRING);
  if (/^(STRING|UTF8|ENUM|JSON)$/.test(meaning)) {
    removeAnnotations(element);
    element.converted_type = 'UTF8';
    return asItIs(types.STRING);
  }
  if (meaning === 'FLOAT16') return asItIs({ kind: 'float', bits: 32 });
  if (meaning === 'INTERVAL' || converted === 'INTERVAL') throw new Unreadable('an INTERVAL');
  if (/^(BSON|GEO)/.test(meaning)) removeAnnotations(element);
  if (isUnsigned(element))
    return asItIs(element.type === 'INT64' ? types.decimalType(20, 0) : types.BIGINT);
  const type = STORED_TYPES[element.type ?? ''];
  if (type === undefined) throw new Unreadable('a struct with no fields');
  return asItIs(type);
}

export function isUnsigned({ logical_type: logical, converted_type: converted }: Element): boolean {
  return logical?.type === 'INTEGER' ? !logical.isSigned : /^UINT/.test(converted ?? '');
}

function decimalDecoder(element: Element): Decoder {
  const declared = element.logical_type?.type === 'DECIMAL' ? element.logical_type : element;
  const { precision = types.MAX_DECIMAL_PRECISION, scale = 0 } = declared;
  if (precision > types.MAX_DECIMAL_PRECISION)
    throw new Unreadable(`a DECIMAL of ${precision} digits`);
  removeAnnotations(element);
  return {
    type: types.decimalType(precision, scale),
    cellOf: (value) => decimalText(digitsOf(value), scale),
  };
}

function digitsOf(value: unknown): bigint {
  if (!(value instanceof Uint8Array)) return BigInt(value as number | bigint);
  const unsigned = value.reduce((digits, byte) => (digits << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(value.length * 8, unsigned);
}

function timeDecoder(element: Element): Decoder {
  const { logical_type: logical, converted_type: converted } = element;
  const older = converted === 'TIME_MILLIS' ? 'MILLIS' : 'MICROS';
  const unit = NANOSECONDS_IN[logical?.type === 'TIME' ? logical.unit : older];
  return {
    type: { kind: 'other', name: 'TIME' },
    cellOf: (count) =>
      timestampText((BigInt(count as number | bigint) * unit) / 1000n).replace(/^\S+ /, ''),
  };
}

/** The library decodes a VARIANT itself, and its decimals into doubles. */
function checkedVariant(value: unknown): unknown {
  if (typeof value === 'number' && Number(value.toPrecision(DOUBLE_DIGITS)) !== value)
    throw new Unreadable(`a VARIANT with a fraction of more than ${DOUBLE_DIGITS} digits`);
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(checkedVariant);
  return value;
}
