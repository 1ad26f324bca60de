import type { Spanned } from '#text';
import type { Identifier } from './names.js';
import type { Placeholder } from './templates.js';

export type DataType = NamedType | ArrayType | MapType | StructType | Placeholder;

export interface NamedType extends Spanned {
  readonly kind: 'named-type';
  /**
   * Upper case, its words joined by one space, without the parameters: `DECIMAL`,
   * `DOUBLE PRECISION`, `TIMESTAMP WITH LOCAL TIME ZONE`, `INTERVAL DAY TO SECOND`.
   */
  readonly name: string;
  /** Length, or precision and scale. */
  readonly parameters: readonly number[];
}

/** `ARRAY<INT>` or `INT ARRAY`, and likewise MULTISET. */
export interface ArrayType extends Spanned {
  readonly kind: 'array-type';
  readonly element: DataType;
  readonly multiset: boolean;
}

export interface MapType extends Spanned {
  readonly kind: 'map-type';
  readonly key: DataType;
  readonly value: DataType;
}

/** `STRUCT<a: INT>`, `ROW<a INT>` or `ROW(a INT)`. */
export interface StructType extends Spanned {
  readonly kind: 'struct-type';
  readonly fields: readonly StructField[];
}

export interface StructField extends Spanned {
  readonly name: Identifier;
  readonly type: DataType;
}
