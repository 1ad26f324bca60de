// Whether two results hold the same rows, and where they do not.
import type { TableColumn } from '#interpret/index';
import { at, cached, keyOfAll, type List } from '#interpret/value';
import { countWhile } from '#text';
import {
  isFuzzy,
  isNear,
  leniencyOf,
  Misfit,
  sameReading,
  TOLERANCE,
  type Leniencies,
  type Reading,
} from './readings.js';

export type Row = readonly Reading[];

export interface Result {
  readonly columns: readonly TableColumn[];
  readonly rows: readonly Row[];
  /** Where ORDER BY fixes the order: the lengths of the runs of peers, which it leaves open. */
  readonly runs?: readonly number[];
}

/** The rows of each side, by number, that the other lacks. */
export interface Leftovers {
  readonly missing: number[];
  readonly extra: number[];
}

export class Comparer {
  constructor(private readonly leniency: Leniencies) {}

  /** `only` limits it to some columns, and then order does not count. */
  same(expected: Result, actual: readonly Row[], only?: readonly number[]): boolean {
    if (expected.rows.length !== actual.length) return false;
    if (!only && !expected.runs && areIdentical(expected.rows, actual)) return true;
    let start = 0;
    return ((only ? undefined : expected.runs) ?? [actual.length]).every((length) => {
      const [from, to] = [start, (start += length)];
      const part = { columns: expected.columns, rows: expected.rows.slice(from, to) };
      return this.leftovers(part, actual.slice(from, to), only).missing.length === 0;
    });
  }

  /**
   * The columns in which all of the others have the same rows, taken from the left. Nothing where
   * they do not even have as many rows.
   */
  sharedColumns(expected: Result, others: readonly Result[]): number[] | undefined {
    const isShared = (columns: readonly number[]): boolean =>
      others.every(({ rows }) => this.same(expected, rows, columns));
    if (!isShared([])) return undefined;
    // A result may have hundreds of columns, so they are added in stretches that are halved on failure.
    const added = (shared: number[], more: readonly number[]): number[] => {
      if (isShared([...shared, ...more])) return [...shared, ...more];
      if (more.length === 1) return shared;
      const half = Math.ceil(more.length / 2);
      return added(added(shared, more.slice(0, half)), more.slice(half));
    };
    return added(
      [],
      [...expected.columns.keys()].filter((column) => isShared([column])),
    );
  }

  /** For each row of each side, the columns in which it differs from its nearest on the other. */
  marks(expected: Result, actual: readonly Row[]): { expected: number[][]; actual: number[][] } {
    const all = [...expected.columns.keys()];
    const marks = {
      expected: expected.rows.map((): number[] => []),
      actual: actual.map((): number[] => []),
    };
    const differing = (row: number, other: number): number[] =>
      all.filter(
        (column) => !this.sameCell(expected, at(expected.rows, row), at(actual, other), column),
      );
    const { missing, extra } = this.leftovers(expected, actual);
    if (missing.length + extra.length === 0) {
      // The rows are right, and their order is not.
      actual.forEach((_, row) => (marks.expected[row] = marks.actual[row] = differing(row, row)));
      return marks;
    }
    for (const row of missing) marks.expected[row] = all;
    for (const row of extra) marks.actual[row] = all;
    const pairs = missing
      .slice(0, MAX_PAIRED)
      .flatMap((row) =>
        extra.slice(0, MAX_PAIRED).map((other) => ({ row, other, columns: differing(row, other) })),
      );
    // The first columns usually say which row it is, so a pair that agrees in those goes first.
    const firstOf = (columns: readonly number[]): number => columns[0] ?? 0;
    pairs.sort(({ columns: a }, { columns: b }) => a.length - b.length || firstOf(b) - firstOf(a));
    for (const { row, other, columns } of pairs) {
      if (marks.expected[row] !== all || marks.actual[other] !== all) continue;
      marks.expected[row] = marks.actual[other] = columns;
    }
    return marks;
  }

  sameCell({ columns }: Pick<Result, 'columns'>, a: Row, b: Row, column: number): boolean {
    return sameReading(
      at(a, column),
      at(b, column),
      at(columns, column).type,
      leniencyOf(this.leniency, column),
    );
  }

  /** Looks rows up by their exact cells, and then compares the rest. */
  leftovers(expected: Result, actual: readonly Row[], only?: readonly number[]): Leftovers {
    const columns = only ?? [...expected.columns.keys()];
    const fuzzy = columns.filter((column) =>
      isFuzzy(at(expected.columns, column).type, leniencyOf(this.leniency, column)),
    );
    const isLoose = new Set(fuzzy);
    const strict = columns.filter((column) => !isLoose.has(column));
    const keyOf = (row: Row): unknown => {
      const cells = strict.map((column) => at(row, column));
      return cells.some((cell) => cell instanceof Misfit) ? row : keyOfAll(cells as List);
    };
    // In the order of a float, the match for each row is found at once, however many there are.
    const float = fuzzy.find((column) => at(expected.columns, column).type.kind === 'float');
    const sizeOf = (row: Row, column = float ?? fuzzy[0] ?? -1): number => Number(row[column]) || 0;
    const inOrder = (rows: readonly Row[]): number[] =>
      fuzzy.length === 0
        ? [...rows.keys()]
        : [...rows.keys()].sort((a, b) => sizeOf(at(rows, a)) - sizeOf(at(rows, b)));
    const margin = leniencyOf(this.leniency, float ?? -1).margin;
    const isFar = (a: Row, b: Row): boolean =>
      float !== undefined && !isNear(sizeOf(a), sizeOf(b), TOLERANCE[32], margin);
    const spare = new Map<unknown, number[]>();
    for (const row of inOrder(actual).reverse()) {
      cached(spare, keyOf(at(actual, row)), () => []).push(row);
    }
    const missing = inOrder(expected.rows).filter((row) => {
      const wanted = at(expected.rows, row);
      const candidates = spare.get(keyOf(wanted)) ?? [];
      const notTooSmall = countWhile(candidates, (other) => {
        const candidate = at(actual, other);
        return sizeOf(candidate) >= sizeOf(wanted) || !isFar(candidate, wanted);
      });
      for (let index = notTooSmall - 1; index >= 0; index--) {
        const candidate = at(actual, at(candidates, index));
        if (isFar(candidate, wanted)) break;
        if (fuzzy.every((column) => this.sameCell(expected, wanted, candidate, column))) {
          candidates.splice(index, 1);
          return false;
        }
      }
      return true;
    });
    return { missing, extra: [...spare.values()].flat() };
  }
}

const MAX_PAIRED = 200;

/** A quick way to see that large results agree, where they hold the very same plain values. */
function areIdentical(some: readonly Row[], others: readonly Row[]): boolean {
  const isSame = (row: Row, other: Row): boolean =>
    row.every((cell, column) => cell === other[column] && !(cell instanceof Misfit));
  if (some.every((row, index) => isSame(row, at(others, index)))) return true;
  if (some.length < MANY_ROWS) return false;
  const sorted = others.toSorted(byCells);
  return some.toSorted(byCells).every((row, index) => isSame(row, at(sorted, index)));
}

const MANY_ROWS = 1000;

/** NULLs come first. Lists are in no order, and are never the very same. */
function byCells(row: Row, other: Row): number {
  for (let column = 0; column < row.length; column++) {
    const a = row[column] ?? null;
    const b = other[column] ?? null;
    if (a === b) continue;
    if (a === null || b === null) return a === null ? -1 : 1;
    if (typeof a !== 'object' && typeof b !== 'object') return a < b ? -1 : 1;
  }
  return 0;
}
