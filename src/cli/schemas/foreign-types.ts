// The names of types in printed schemas. A name that is neither here nor among the target's own is
// left unknown, so that whatever depends on it draws a warning.
import * as types from '#ir/types';
import type { SqlType, TimestampType } from '#ir/types';
import type { PrintedSchemas } from '#target';

const integer = (bits: 8 | 16 | 32 | 64): SqlType => ({ kind: 'integer', bits });
const FLOAT: SqlType = { kind: 'float', bits: 32 };

function byName(groups: readonly (readonly [SqlType, string])[]): ReadonlyMap<string, SqlType> {
  return new Map(groups.flatMap(([type, names]) => names.split(', ').map((name) => [name, type])));
}

const COMMON = byName([
  [types.BOOLEAN, 'boolean, bool'],
  [integer(8), 'tinyint, int1'],
  [integer(16), 'smallint, int2, smallserial, year, utinyint'],
  [types.INT, 'int, integer, int4, mediumint, serial, usmallint'],
  [types.BIGINT, 'bigint, int8, int64, bigserial, uinteger'],
  [FLOAT, 'real, float4'],
  [types.DOUBLE, 'double, double precision, float, float8, float64'],
  [types.STRING, 'text, string, varchar, char, character, character varying, bpchar, nchar'],
  [types.STRING, 'nvarchar, tinytext, mediumtext, longtext, clob, enum, uuid, json, jsonb'],
  [types.BINARY, 'bytea, bytes, binary, varbinary, blob, tinyblob, mediumblob, longblob'],
  [types.DATE, 'date'],
]);

const WIDER: Readonly<Record<number, SqlType>> = {
  8: integer(16),
  16: types.INT,
  32: types.BIGINT,
  64: types.decimalType(20, 0),
};

/** What the printed types are read for. */
export interface Reading extends PrintedSchemas {
  /** The system that printed them. */
  readonly dialect: string;
  /** The kind of timestamp that a zoneless column holds. */
  readonly zoneless: TimestampType;
}

const ZONED_NAME = /^timestamp(?:_?l?tz\b|\b.* with (?:local )?time zone$)/;

/** Reads a type such as `numeric(10, 2)`, `timestamp(3) with time zone` or `text[]`. */
export function foreignType(written: string, system: Reading): SqlType {
  const text = written.trim().toLowerCase();
  const array = /^(.+)\[\d*\]$|^array\s*[(<](.+)[)>]$/s.exec(text);
  if (array !== null) return types.arrayType(foreignType(array[1] ?? array[2] ?? '', system));

  const [, words = '', size = ''] = /^([\w ]*?)\s*(?:\((.*?)\).*| unsigned.*)?$/s.exec(text) ?? [];
  const [precision, scale = 0] = size === '' ? [] : size.split(',').map(Number);
  const own = new Map(Object.entries(system.types ?? {}));
  const named = own.get(text.replace(/\s/g, '')) ?? (size === '' ? own.get(words) : undefined);
  const type = named ?? COMMON.get(words);
  if (type?.kind === 'integer' && / unsigned\b/.test(text)) return WIDER[type.bits] ?? type;
  if (type !== undefined) return type;
  if (/^(?:timestamp|datetime)/.test(words)) {
    const isZoned = ZONED_NAME.test(text) || (system.timestampIsZoned && words === 'timestamp');
    const kind = isZoned ? { ...types.INSTANT, zonedIn: system.dialect } : system.zoneless;
    return { ...kind, precision: Math.min(precision ?? 6, 6) };
  }
  const isDecimal = /^(?:decimal|numeric|number|dec)$/.test(words);
  const fits = precision !== undefined && precision <= types.MAX_DECIMAL_PRECISION;
  return isDecimal && fits ? types.decimalType(precision, scale) : types.UNKNOWN;
}
