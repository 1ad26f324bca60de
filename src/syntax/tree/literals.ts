import type { Spanned } from '#text';
import type { Placeholder, TemplatePart } from './templates.js';

export interface NullLiteral extends Spanned {
  readonly kind: 'null';
}

export interface BooleanLiteral extends Spanned {
  readonly kind: 'boolean';
  readonly value: boolean;
}

/** Never negative: `-1` is a unary minus. */
export interface NumberLiteral extends Spanned {
  readonly kind: 'number';
  /** As written, without the suffix: `1`, `1.50`, `.5`, `1e6`. */
  readonly digits: string;
  /** Upper case: `L`, `S`, `Y`, `D`, `F` or `BD`. */
  readonly suffix?: string;
  readonly raw: string;
}

/** Adjacent strings, `'a' 'b'`, are one literal. */
export interface StringLiteral extends Spanned {
  readonly kind: 'string';
  /** With escapes decoded. Placeholders appear in it as written. */
  readonly value: string;
  /** Present only when it holds a placeholder. */
  readonly parts?: readonly TemplatePart[];
  readonly raw: string;
}

/** `X'1F'`. */
export interface BinaryLiteral extends Spanned {
  readonly kind: 'binary';
  readonly hex: string;
}

/** `DATE '2024-01-01'`. */
export interface TypedLiteral extends Spanned {
  readonly kind: 'typed-literal';
  readonly type: 'DATE' | 'TIME' | 'TIMESTAMP' | 'TIMESTAMP_NTZ' | 'TIMESTAMP_LTZ';
  readonly value: StringLiteral;
}

/** Longest first. */
export const INTERVAL_UNITS = [
  'YEAR',
  'QUARTER',
  'MONTH',
  'WEEK',
  'DAY',
  'HOUR',
  'MINUTE',
  'SECOND',
  'MILLISECOND',
  'MICROSECOND',
  'NANOSECOND',
] as const;

export type IntervalUnit = (typeof INTERVAL_UNITS)[number];

/** `INTERVAL 1 DAY 2 HOURS` has two parts; every other spelling has one. */
export interface Interval extends Spanned {
  readonly kind: 'interval';
  readonly parts: readonly [IntervalPart, ...IntervalPart[]];
}

export interface IntervalPart extends Spanned {
  /** Whether a minus stands before the value: `INTERVAL -1 DAY`, `INTERVAL -'1' DAY`. */
  readonly negative: boolean;
  readonly value: NumberLiteral | StringLiteral | Placeholder;
  /** Singular. Absent where the string holds the units: `INTERVAL '3 days'`. */
  readonly unit?: IntervalUnit;
  /** The 3 of `MINUTE(3)`. */
  readonly precision?: number;
  /** The SECOND of `DAY TO SECOND`. */
  readonly toUnit?: IntervalUnit;
}
