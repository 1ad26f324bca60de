/** The types of values, the same for every dialect. */
export type SqlType =
  | { readonly kind: 'unknown' }
  | { readonly kind: 'null' }
  | { readonly kind: 'boolean' }
  | IntegerType
  | DecimalType
  | { readonly kind: 'float'; readonly bits: 32 | 64 }
  | { readonly kind: 'string' }
  | { readonly kind: 'binary' }
  | { readonly kind: 'date' }
  | TimestampType
  | IntervalType
  | { readonly kind: 'array'; readonly element: SqlType }
  | { readonly kind: 'map'; readonly key: SqlType; readonly value: SqlType }
  | StructType
  /** One JSON value. Its `null` is a value, and so is not NULL. */
  | { readonly kind: 'variant' }
  /** A type that transom has no model of, such as TIME. Its values can only be passed on. */
  | { readonly kind: 'other'; readonly name: string };

export interface IntegerType {
  readonly kind: 'integer';
  readonly bits: 8 | 16 | 32 | 64;
}

export interface DecimalType {
  readonly kind: 'decimal';
  readonly precision: number;
  readonly scale: number;
}

/** What a clock shows, in no zone, or else an instant. */
export interface TimestampType {
  readonly kind: 'timestamp';
  /** The digits after the second, up to 6. */
  readonly precision: number;
  /** A point in time, which each zone shows differently. Its value is what clocks in UTC show. */
  readonly isInstant?: true;
  /** On an instant: the dialect whose printed schema shows the column as its zoned type. */
  readonly zonedIn?: string;
  /** A cast from text to this type passes over a zone, where another would convert to UTC. */
  readonly ignoresZone?: true;
  /** A cast to this instant takes a time that the session's clocks repeat for its last round. */
  readonly takesLastRound?: true;
}

/** An interval counts either calendar months or microseconds, never both. */
export interface IntervalType {
  readonly kind: 'interval';
  readonly unit: 'month' | 'microsecond';
  /** On a constant that was read from text: its days, among which '24 hours' does not count. */
  readonly writtenDays?: number;
}

export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly { readonly name: string; readonly type: SqlType }[];
  /** It holds the bounds of a time window, which a target may keep as two columns. */
  readonly isWindow?: true;
}

/** The type of a column that no schema declares, and of what depends on it. */
export const UNKNOWN: SqlType = { kind: 'unknown' };
export const NULL_TYPE: SqlType = { kind: 'null' };
export const BOOLEAN: SqlType = { kind: 'boolean' };
export const INT: IntegerType = { kind: 'integer', bits: 32 };
export const BIGINT: IntegerType = { kind: 'integer', bits: 64 };
export const DOUBLE: SqlType = { kind: 'float', bits: 64 };
export const STRING: SqlType = { kind: 'string' };
export const BINARY: SqlType = { kind: 'binary' };
export const VARIANT: SqlType = { kind: 'variant' };
export const DATE: SqlType = { kind: 'date' };
export const TIMESTAMP: TimestampType = { kind: 'timestamp', precision: 6 };
export const LOCAL_TIMESTAMP: TimestampType = { ...TIMESTAMP, ignoresZone: true };
export const INSTANT: TimestampType = { ...TIMESTAMP, isInstant: true };
export const MONTH_INTERVAL: IntervalType = { kind: 'interval', unit: 'month' };
export const TIME_INTERVAL: IntervalType = { kind: 'interval', unit: 'microsecond' };

export const MAX_DECIMAL_PRECISION = 38;

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
}

export function arrayType(element: SqlType): SqlType {
  return { kind: 'array', element };
}

export function mapType(key: SqlType, value: SqlType): SqlType {
  return { kind: 'map', key, value };
}

export function isNumeric(type: SqlType): boolean {
  return type.kind === 'integer' || type.kind === 'decimal' || type.kind === 'float';
}

export function isTemporal(type: SqlType): boolean {
  return type.kind === 'date' || type.kind === 'timestamp';
}

export function isMonthInterval(type: SqlType): boolean {
  return type.kind === 'interval' && type.unit === 'month';
}

export function isInstant(type: SqlType): type is TimestampType & { readonly isInstant: true } {
  return type.kind === 'timestamp' && type.isInstant === true;
}

/** The zoneless type with the same digits. */
export function zonelessType({ precision }: TimestampType): TimestampType {
  return { kind: 'timestamp', precision };
}

export function instantType({ precision }: TimestampType): TimestampType {
  return { kind: 'timestamp', precision, isInstant: true };
}

export function sameType(a: SqlType, b: SqlType): boolean {
  return a === b || (storedAlike(a, b) && !differInInstants(a, b));
}

/** Whether one has an instant where the other has a zoneless time. */
export function differInInstants(a: SqlType, b: SqlType): boolean {
  if (a.kind === 'timestamp' && b.kind === 'timestamp') return a.isInstant !== b.isInstant;
  if (a.kind === 'array' && b.kind === 'array') return differInInstants(a.element, b.element);
  if (a.kind === 'map' && b.kind === 'map') {
    return differInInstants(a.key, b.key) || differInInstants(a.value, b.value);
  }
  if (a.kind !== 'struct' || b.kind !== 'struct') return false;
  return a.fields.some(({ type }, at) => differInInstants(type, b.fields[at]?.type ?? UNKNOWN));
}

/** As `sameType`, where an instant is stored as a zoneless time in UTC. */
export function storedAlike(a: SqlType, b: SqlType): boolean {
  if (a.kind === 'integer' && b.kind === 'integer') return a.bits === b.bits;
  return a === b || (a.kind === b.kind && describeType(a) === describeType(b));
}

const INTEGER_NAMES = { 8: 'TINYINT', 16: 'SMALLINT', 32: 'INT', 64: 'BIGINT' };

/** The type as messages name it. */
export function describeType(type: SqlType): string {
  switch (type.kind) {
    case 'integer':
      return INTEGER_NAMES[type.bits];
    case 'decimal':
      return `DECIMAL(${type.precision}, ${type.scale})`;
    case 'float':
      return type.bits === 32 ? 'FLOAT' : 'DOUBLE';
    case 'timestamp':
      return type.precision === 6 ? 'TIMESTAMP' : `TIMESTAMP(${type.precision})`;
    case 'interval':
      return type.unit === 'month' ? 'INTERVAL YEAR TO MONTH' : 'INTERVAL DAY TO SECOND';
    case 'array':
      return `ARRAY<${describeType(type.element)}>`;
    case 'map':
      return `MAP<${describeType(type.key)}, ${describeType(type.value)}>`;
    case 'struct': {
      const fields = type.fields.map((field) => `${field.name}: ${describeType(field.type)}`);
      return `STRUCT<${fields.join(', ')}>`;
    }
    case 'other':
      return type.name;
    default:
      return type.kind.toUpperCase();
  }
}

export function scaleOf(type: SqlType): number {
  return type.kind === 'decimal' ? type.scale : 0;
}
