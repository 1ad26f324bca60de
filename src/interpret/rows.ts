// Rows in flight. Filtering, joining and sorting only make lists of row numbers, and a cell is not
// computed until something reads it.
import type { Column } from '#ir/column';
import type { Environment } from './environment.js';
import { CELL_BYTES, kept, reserve } from './memory.js';
import { at, intAt, type List, type Value } from './value.js';

/** A column's values, by row number. */
export interface Vector {
  (row: number): Value;
  /** Marks processing time. Reading it fails, but a window may sort by it. */
  readonly isArrivalOrder?: true;
  /** Present where these are the cells of another vector, some of which may be repeated. */
  readonly origin?: { readonly vector: Vector; readonly rows: RowNumbers };
}

/** Row numbers. -1 stands for a row of NULLs, as in an outer join. */
export type RowNumbers = Int32Array | readonly number[];

export type RowTest = (row: number) => boolean;

/** What a query gives: columns by position. */
export interface Result {
  readonly count: number;
  readonly vectors: readonly Vector[];
}

type Finder = (column: Column) => Vector | undefined;

/** What a clause reads: columns by identity, its own or else those of the enclosing query's row. */
export class Rows {
  private readonly vectors = new Map<Column, Vector>();

  constructor(
    readonly environment: Environment,
    readonly count: number,
    private readonly finder: Finder = () => undefined,
  ) {}

  static of(environment: Environment, columns: readonly Column[], result: Result): Rows {
    const rows = new Rows(environment, result.count);
    columns.forEach((column, index) => rows.define(column, at(result.vectors, index)));
    return rows;
  }

  define(column: Column, vector: Vector): void {
    this.vectors.set(column, vector);
  }

  own(column: Column): Vector | undefined {
    const known = this.vectors.get(column);
    if (known !== undefined) return known;
    const vector = this.finder(column);
    if (vector !== undefined) this.vectors.set(column, vector);
    return vector;
  }

  vector(column: Column): Vector {
    const own = this.own(column);
    if (own !== undefined) return own;
    const { outer } = this.environment;
    if (outer === undefined) throw new Error(`The column ${column.name} is not in scope.`);
    const enclosing = outer.rows.vector(column);
    return () => enclosing(outer.row);
  }

  /** The same rows, to which columns can be added without changing these. */
  extend(environment = this.environment): Rows {
    return new Rows(environment, this.count, (column) => this.own(column));
  }

  take(rows: RowNumbers): Rows {
    reserve(rows.length * Int32Array.BYTES_PER_ELEMENT);
    return new Rows(this.environment, rows.length, (column) => {
      const vector = this.own(column);
      return vector && gather(vector, rows);
    });
  }

  /** These columns and those of as many other rows. */
  beside(other: Rows): Rows {
    const finder: Finder = (column) => this.own(column) ?? other.own(column);
    return new Rows(this.environment, this.count, finder);
  }
}

export function fromList(values: List): Vector {
  return (row) => values[row] as Value;
}

/** A list with no cells in it yet. */
export function newList<T>(count: number): T[] {
  reserve(count * CELL_BYTES);
  return new Array<T>(count);
}

export function toList(vector: Vector, count: number): Value[] {
  const values = newList<Value>(count);
  for (let row = 0; row < count; row++) values[row] = kept(vector(row));
  return values;
}

export function gather(vector: Vector, rows: RowNumbers): Vector {
  if (vector.isArrivalOrder) return vector;
  const gathered = (row: number): Value => {
    const source = rows[row] as number;
    return source < 0 ? null : vector(source);
  };
  gathered.origin = { vector, rows };
  return gathered;
}

/** Computes each cell once, when it is first read. */
export function remembered(compute: Vector, count: number): Vector {
  let cells: (Value | undefined)[] | undefined;
  return (row) => {
    cells ??= newList(count);
    const known = cells[row];
    return known === undefined ? (cells[row] = kept(compute(row))) : known;
  };
}

/** Puts off a computation until its result is first asked for. */
export function once<T>(compute: () => T): () => T {
  let known: { readonly result: T } | undefined;
  return () => (known ??= { result: compute() }).result;
}

export function allRows(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

export function rowsWhere(count: number, passes: RowTest): number[] {
  const rows: number[] = [];
  for (let row = 0; row < count; row++) if (passes(row)) rows.push(row);
  return rows;
}

export function takeResult({ vectors }: Result, rows: RowNumbers): Result {
  return { count: rows.length, vectors: vectors.map((vector) => gather(vector, rows)) };
}

/** Computes every cell. What cannot fit is refused before any of it is computed. */
export function toLists({ count, vectors }: Result): Value[][] {
  reserve(count * vectors.length * CELL_BYTES);
  return vectors.map((vector) => toList(vector, count));
}

/** The rows of one or more results, one after another. */
export function concatenated(parts: readonly Result[]): Result {
  const first = at(parts, 0);
  if (parts.length === 1) return first;
  const count = parts.reduce((total, part) => total + part.count, 0);
  reserve(count * Int32Array.BYTES_PER_ELEMENT);
  const partOf = new Int32Array(count);
  const starts: number[] = [];
  let start = 0;
  parts.forEach((part, index) => {
    starts.push(start);
    partOf.fill(index, start, (start += part.count));
  });
  const vectors = first.vectors.map((vector, column): Vector => {
    const sources = parts.map((part) => at(part.vectors, column));
    if (sources.every((source) => source.isArrivalOrder)) return vector;
    return (row) => at(sources, intAt(partOf, row))(row - at(starts, intAt(partOf, row)));
  });
  return { count, vectors };
}
