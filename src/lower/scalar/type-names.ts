import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  decimalType,
  DOUBLE,
  INSTANT,
  INT,
  MAX_DECIMAL_PRECISION,
  STRING,
  TIME_INTERVAL,
  TIMESTAMP,
  UNKNOWN,
  VARIANT,
  type SqlType,
} from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { TypingContext } from './context.js';
import { calendarInterval, intervalType, timeUnit } from './intervals.js';
import { didYouMean } from './report.js';

export const TINYINT: SqlType = { kind: 'integer', bits: 8 };
export const SMALLINT: SqlType = { kind: 'integer', bits: 16 };
export const FLOAT: SqlType = { kind: 'float', bits: 32 };
export const TIME_OF_DAY: SqlType = { kind: 'other', name: 'TIME' };
export const MILLISECOND_TIMESTAMP: SqlType = { kind: 'timestamp', precision: 3 };
export const MILLISECOND_INSTANT: SqlType = { ...INSTANT, precision: 3 };
export const DEFAULT_DECIMAL = decimalType(10, 0);

function named(type: SqlType, ...names: string[]): [string, SqlType][] {
  return names.map((name) => [name, type]);
}

const STANDARD_TYPES: ReadonlyMap<string, SqlType> = new Map([
  ...named(BOOLEAN, 'BOOLEAN'),
  ...named(TINYINT, 'TINYINT'),
  ...named(SMALLINT, 'SMALLINT'),
  ...named(INT, 'INT', 'INTEGER'),
  ...named(BIGINT, 'BIGINT'),
  ...named(DEFAULT_DECIMAL, 'DECIMAL', 'DEC', 'NUMERIC'),
  ...named(FLOAT, 'FLOAT', 'REAL'),
  ...named(DOUBLE, 'DOUBLE', 'DOUBLE PRECISION'),
  ...named(STRING, 'STRING', 'VARCHAR', 'CHAR', 'CHARACTER', 'CHARACTER VARYING'),
  ...named(BINARY, 'BINARY'),
  ...named(DATE, 'DATE'),
  ...named(TIME_OF_DAY, 'TIME', 'TIME WITHOUT TIME ZONE'),
  ...named(TIMESTAMP, 'TIMESTAMP', 'TIMESTAMP WITHOUT TIME ZONE'),
  ...named(INSTANT, 'TIMESTAMP_LTZ', 'TIMESTAMP WITH LOCAL TIME ZONE'),
  ...named(VARIANT, 'VARIANT'),
]);

export function lowerType(node: syntax.DataType, context: TypingContext): SqlType {
  switch (node.kind) {
    case 'placeholder':
      return UNKNOWN;
    case 'array-type': {
      const element = lowerType(node.element, context);
      return node.multiset ? { kind: 'map', key: element, value: INT } : arrayType(element);
    }
    case 'map-type':
      return {
        kind: 'map',
        key: lowerType(node.key, context),
        value: lowerType(node.value, context),
      };
    case 'struct-type': {
      const fields = node.fields.map(({ name, type }) => ({
        name: name.text,
        type: lowerType(type, context),
      }));
      return { kind: 'struct', fields };
    }
    case 'named-type':
      return lowerNamedType(node, context);
  }
}

function lowerNamedType(node: syntax.NamedType, context: TypingContext): SqlType {
  const { rules, diagnostics } = context;
  if (node.name.startsWith('INTERVAL')) {
    const [first, , last = first] = node.name.split(' ').slice(1).map(timeUnit);
    return last ? intervalType(last, first) : calendarInterval(TIME_INTERVAL);
  }
  const type = rules.typeNames.get(node.name) ?? STANDARD_TYPES.get(node.name);
  if (type === undefined) {
    const help = didYouMean(node.name, [...STANDARD_TYPES.keys(), ...rules.typeNames.keys()]);
    diagnostics.error(
      'unknown-type',
      node.span,
      `${rules.engine} has no type named ${node.name}.`,
      help ?? 'Use a type such as STRING, BIGINT, DOUBLE, DECIMAL(10, 2), DATE or TIMESTAMP.',
    );
    return UNKNOWN;
  }
  const [precision, scale = 0] = node.parameters;
  if (precision === undefined) return type;
  if (type.kind === 'timestamp') return { ...type, precision: Math.min(precision, 6) };
  if (type.kind !== 'decimal') return type;
  if (precision >= 1 && precision <= MAX_DECIMAL_PRECISION && scale <= precision) {
    return decimalType(precision, scale);
  }
  diagnostics.error(
    'invalid-decimal-type',
    node.span,
    `There is no DECIMAL(${precision}, ${scale}).`,
    `The precision runs from 1 to ${MAX_DECIMAL_PRECISION}, and the scale cannot be above it.`,
  );
  return UNKNOWN;
}
