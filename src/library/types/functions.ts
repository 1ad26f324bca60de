// The functions that can stand over a window, under the names that Spark's API gives them.
import type { Column, ColumnLike, Operand } from './builder.js';

export interface NullOptions {
  /** Passes over the rows where the value is NULL. */
  readonly ignoreNulls?: boolean;
}

/** The row's position in the window's order, from 1. */
export declare function rowNumber(): Column;
/** The position of the row's first peer, so ties leave gaps. */
export declare function rank(): Column;
/** A rank without gaps. */
export declare function denseRank(): Column;
/** The rank on a scale from 0 to 1. */
export declare function percentRank(): Column;
/** The share of the partition's rows that come before the row or tie with it. */
export declare function cumeDist(): Column;
/** Which of so many even groups the row falls in, from 1. */
export declare function ntile(groups: number): Column;
/** The value so many rows earlier, or the fallback where there is no such row. */
export declare function lag(
  column: ColumnLike,
  offset?: number,
  fallback?: Operand,
  options?: NullOptions,
): Column;
/** The value so many rows later, or the fallback where there is no such row. */
export declare function lead(
  column: ColumnLike,
  offset?: number,
  fallback?: Operand,
  options?: NullOptions,
): Column;
/** The value in the frame's first row. */
export declare function first(column: ColumnLike, options?: NullOptions): Column;
/** The value in the frame's last row. An ordered window's default frame ends at the current row. */
export declare function last(column: ColumnLike, options?: NullOptions): Column;
/** The value in the frame's nth row, from 1. */
export declare function nthValue(column: ColumnLike, n: number, options?: NullOptions): Column;
/** The number of values that are not NULL, or of all rows for `'*'` or no column. */
export declare function count(column?: ColumnLike): Column;
/** The sum of the values that are not NULL. */
export declare function sum(column: ColumnLike): Column;
/** The mean of the values that are not NULL. */
export declare function avg(column: ColumnLike): Column;
/** The least value. */
export declare function min(column: ColumnLike): Column;
/** The greatest value. */
export declare function max(column: ColumnLike): Column;
/** The standard deviation of a sample. */
export declare function stddev(column: ColumnLike): Column;
/** The variance of a sample. */
export declare function variance(column: ColumnLike): Column;
/** The values that are not NULL, as an array. */
export declare function collectList(column: ColumnLike): Column;
/** The distinct values that are not NULL, as an array in no set order. */
export declare function collectSet(column: ColumnLike): Column;
/** The value in the row that has the least key. */
export declare function minBy(column: ColumnLike, key: ColumnLike): Column;
/** The value in the row that has the greatest key. */
export declare function maxBy(column: ColumnLike, key: ColumnLike): Column;
