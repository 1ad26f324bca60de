// Spark's API for windows, and queries over one table.
import type { Diagnostic, Grade, Range } from './common.js';
import type { TranslateOptions } from './translate.js';

export type { Column, Query, WindowSpec };

/** A constant. A whole number is an integer, any other a double, and a Date a timestamp in UTC. */
export type Constant = null | boolean | number | bigint | string | Date;

/** A column, or its name. A dot in a name is part of the name. */
export type ColumnLike = Column | string;

/** Columns one by one, or in an array. */
export type Columns = readonly (ColumnLike | readonly ColumnLike[])[];

/** A column, or a constant. Here a string is text, as in Spark. */
export type Operand = Column | Constant;

/** Negative is before the current row, 0 is the row itself, and positive is after it. */
export type Offset = number | bigint;

/** The column of this name. */
export declare function col(name: string): Column;

/** A constant as a column. */
export declare function lit(value: Constant): Column;

/** An expression over the columns of a table. It never changes: each method gives a new one. */
declare class Column {
  /** Tells a column from a look-alike, for the type checker alone. */
  private readonly brand: never;
  /** Names the column in the result. */
  as(name: string): Column;
  /** Applies a window function or an aggregate over a window, or over all rows. */
  over(window?: WindowSpec): Column;
  /** Sorts upward, with NULLs first. */
  asc(): Column;
  /** Sorts downward, with NULLs last. */
  desc(): Column;
  ascNullsFirst(): Column;
  ascNullsLast(): Column;
  descNullsFirst(): Column;
  descNullsLast(): Column;
  plus(other: Operand): Column;
  minus(other: Operand): Column;
  multiply(other: Operand): Column;
  /** Divides with a fraction, as Spark does. */
  divide(other: Operand): Column;
  equalTo(other: Operand): Column;
  notEqual(other: Operand): Column;
  lt(other: Operand): Column;
  leq(other: Operand): Column;
  gt(other: Operand): Column;
  geq(other: Operand): Column;
  isNull(): Column;
  isNotNull(): Column;
  and(other: Column): Column;
  or(other: Column): Column;
}

/** Where a window starts, as in Spark. */
export declare const Window: Readonly<{
  /** The first row of the partition: the least 64-bit integer. */
  unboundedPreceding: bigint;
  /** The last row of the partition: the greatest 64-bit integer. */
  unboundedFollowing: bigint;
  currentRow: 0;
  partitionBy: (...columns: Columns) => WindowSpec;
  orderBy: (...columns: Columns) => WindowSpec;
  rowsBetween: (start: Offset, end: Offset) => WindowSpec;
  rangeBetween: (start: Offset, end: Offset) => WindowSpec;
}>;

/**
 * The partition, order and frame of a window. It never changes: each method gives a new one, in
 * which that part replaces the earlier one.
 */
declare class WindowSpec {
  private readonly brand: never;
  partitionBy(...columns: Columns): WindowSpec;
  orderBy(...columns: Columns): WindowSpec;
  /** The rows at these positions from the current row, both included. */
  rowsBetween(start: Offset, end: Offset): WindowSpec;
  /**
   * The rows whose sort key is within these distances of the current row's, both included. With an
   * offset other than 0 or unbounded, the window must be ordered by one numeric column.
   */
  rangeBetween(start: Offset, end: Offset): WindowSpec;
}

/** Starts a query. A name with a schema or catalog comes in parts: `table('sales', 'orders')`. */
export declare function table(...name: readonly [string, ...string[]]): Query;

/** A query over one table. It never changes: each method gives a new one, as a DataFrame's does. */
declare class Query {
  private readonly brand: never;
  /** Keeps these columns alone. `'*'` is all of them. */
  select(...columns: readonly ColumnLike[]): Query;
  /** Adds a column under a new name. */
  withColumn(name: string, column: Column): Query;
  /** Keeps the rows where the condition is true. It can read the columns added before it. */
  where(condition: Column): Query;
  /** Sorts the result. It must be the last step. */
  orderBy(...columns: readonly ColumnLike[]): Query;
  /** The query in a target's dialect. It throws a `WindowError` for what Spark would reject. */
  toSql(options: ToSqlOptions): BuiltSql;
  /** Runs the query in the reference interpreter, with these objects as the table's rows. */
  evaluate(rows: readonly object[], options?: EvaluateOptions): Record<string, unknown>[];
}

export type EvaluateOptions = Pick<TranslateOptions, 'timeZone'>;

export interface ToSqlOptions extends Pick<
  TranslateOptions,
  'to' | 'collation' | 'instants' | 'keywordCase' | 'lineWidth' | 'timeZone'
> {
  /** CREATE TABLE statements in Databricks SQL. Without them, types may have to be assumed. */
  readonly schema?: string;
}

export interface BuiltSql {
  /** Absent where the target cannot express the query. */
  readonly sql: string | undefined;
  readonly status: Grade;
  readonly diagnostics: readonly Omit<Diagnostic, keyof Range>[];
}

/** A window or a query that was built in a way that Spark rejects, or that fails on its rows. */
export declare class WindowError extends Error {
  readonly name: 'WindowError';
  /** The same stable code that the fault has in SQL, such as `reversed-frame`. */
  readonly code: string;
  constructor(code: string, message: string);
}
