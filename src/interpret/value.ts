// How values are held. Each has one form, so `===` and Map keys work on all but the nested ones.
import type { SqlType } from '#ir/types';

/** A whole number: a `number` where that is a safe integer, and a `bigint` only beyond. */
export type Exact = number | bigint;

/**
 * An `Exact` holds an integer, a decimal's digits, a date (days), a timestamp (microseconds) or an
 * interval. A float is a `number`, and binary is lower-case hexadecimal. A list holds an array's
 * elements, a struct's fields in order, or a map's `[key, value]` entries.
 */
export type Value = null | boolean | Exact | string | List;

export type List = readonly Value[];

export type Entry = readonly [key: Value, value: Value];

export interface TableColumn {
  readonly name: string;
  readonly type: SqlType;
  /** False makes INSERT refuse NULL. */
  readonly nullable?: boolean;
  /** Why its file gave no values for it. It holds NULLs, and reading one fails. */
  readonly unreadable?: string;
}

/** Stored by column: `data[c][r]` is the value of column c in row r. */
export interface Table {
  readonly columns: readonly TableColumn[];
  readonly data: readonly List[];
  readonly rowCount: number;
  /** Present where rows have been replaced or taken back: all that led to `data`. */
  readonly changes?: Changes;
}

/** An insert, the row before an update, the row after one, and a delete. */
export type RowKind = '+I' | '-U' | '+U' | '-D';

/** The changes to a table in the order of their arrival, stored by column as its rows are. */
export interface Changes {
  readonly data: readonly List[];
  readonly kinds: readonly RowKind[];
  /** The number of the given record that each came from, where that is not its own. */
  readonly records?: readonly number[];
}

export function isList(value: Value): value is List {
  return typeof value === 'object' && value !== null;
}

/** The item at an index that is known to be in range. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  return items[index] as T;
}

/** `at` for row numbers. An access that sees only one kind of array is many times faster. */
export function intAt(items: Int32Array, index: number): number {
  return items[index] as number;
}

/** What the map holds for the key, which is computed and stored if it holds nothing yet. */
export function cached<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as V;
}

/** The order of two values of one type. NULL comes first and NaN last. */
export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0;
  if (a === null) return -1;
  if (b === null) return 1;
  if (typeof a === 'string') return compareText(a, b as string);
  if (isList(a)) return compareLists(a, b as List);
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

export function equalValues(a: Value, b: Value): boolean {
  return a === b || (typeof a !== 'string' && compareValues(a, b) === 0);
}

function compareLists(a: List, b: List): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = compareValues(at(a, index), at(b, index));
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** By code point. JavaScript's own order puts U+10000 and above before U+E000. */
function compareText(a: string, b: string): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) {
      return (a.codePointAt(index) ?? 0) - (b.codePointAt(index) ?? 0);
    }
  }
  return a.length - b.length;
}

/** A Map key that is the same for equal values of one type. */
export type Key = Exclude<Value, List>;

export function keyOf(value: Value): Key {
  return isList(value) ? keyText(value) : value;
}

/** One key for several values together. */
export function keyOfAll(values: List): Key {
  return values.length === 1 ? keyOf(at(values, 0)) : keyText(values);
}

function keyText(value: Value): string {
  if (isList(value)) return `[${value.map(keyText).join()}]`;
  return typeof value === 'string' ? `${value.length}'${value}` : String(value);
}

/** The first of each set of equal values. */
export function distinctValues(values: List): Value[] {
  return distinctBy(values, keyOf);
}

/** The first of the items with each key. */
export function distinctBy<T>(items: readonly T[], key: (item: T) => Key): T[] {
  const seen = new Set<Key>();
  return items.filter((item) => seen.size < seen.add(key(item)).size);
}

/** Finds a column by its name, or failing that by its name in another case. -1 if there is none. */
export function columnIndex(columns: readonly TableColumn[], name: string): number {
  const index = columns.findIndex((column) => column.name === name);
  const lowerCase = name.toLowerCase();
  return index >= 0 ? index : columns.findIndex((other) => other.name.toLowerCase() === lowerCase);
}
