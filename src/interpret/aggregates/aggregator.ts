import type { Aggregate, WindowCall } from '#ir/source-tree';
import type { RowNumbers, Vector } from '../rows.js';
import { at, compareValues, equalValues, type Value } from '../value.js';

export type AggregateCall = Aggregate | WindowCall;

/**
 * An aggregate whose state for some rows can be merged with that for the rows after them. Nothing
 * is ever taken back out of a state, so a sliding frame gathers no rounding error.
 */
export interface Fold<State = unknown> {
  of(row: number): State;
  merge(earlier: State, later: State): State;
  finish(state: State, count: number): Value;
}

/** One aggregate call, bound to the rows that it reads. */
export interface Aggregator {
  /** Which rows count. By default, those with no NULL argument. */
  readonly accepts?: (row: number) => boolean;
  /** The result where no row counts. By default, NULL. */
  readonly empty?: Value;
  /** The result for one or more rows that count. */
  readonly over: (rows: RowNumbers) => Value;
  /** Where one of these is present, a sliding frame uses it in place of `over`. */
  readonly fold?: Fold;
  readonly ranked?: Ranked;
}

/** An aggregate that reads its values in order. `row` is any one of the rows that they are from. */
export interface Ranked {
  readonly value: Vector;
  readonly pick: (sorted: SortedValues, row: number) => Value;
}

export interface SortedValues {
  readonly length: number;
  at(index: number): Value;
  /** Of equally common values, the least. */
  commonest(): Value;
}

/** `second` is the second argument, for the aggregates that have one. */
export type AggregatorBuilder = (call: AggregateCall, value: Vector, second: Vector) => Aggregator;

export function ranking(ranked: Ranked): Aggregator {
  const over = (rows: RowNumbers): Value => {
    const values = Array.from(rows, (row) => ranked.value(row)).sort(compareValues);
    const sorted: SortedValues = {
      length: values.length,
      at: (index) => at(values, index),
      commonest: () => longestRun(values),
    };
    return ranked.pick(sorted, at(rows, 0));
  };
  return { over, ranked };
}

function longestRun(sorted: readonly Value[]): Value {
  let [best, bestLength, start] = [0, 0, 0];
  sorted.forEach((value, index) => {
    if (!equalValues(value, at(sorted, start))) start = index;
    if (index - start + 1 > bestLength) [best, bestLength] = [start, index - start + 1];
  });
  return at(sorted, best);
}

export function folding<State>(fold: Fold<State>): Aggregator {
  const over = (rows: RowNumbers): Value => {
    let state = fold.of(at(rows, 0));
    for (let index = 1; index < rows.length; index++) {
      state = fold.merge(state, fold.of(at(rows, index)));
    }
    return fold.finish(state, rows.length);
  };
  return { over, fold };
}
