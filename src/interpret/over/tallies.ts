// Aggregates over a set of rows that changes one row at a time. Both trees here are complete binary
// trees in arrays: node 1 is the root, node n has the children 2n and 2n + 1, and the leaves come last.
import type { Fold, Ranked, SortedValues } from '../aggregates/aggregator.js';
import { CELL_BYTES, reserve } from '../memory.js';
import { toList } from '../rows.js';
import { distinctInOrder } from '../sort.js';
import { at, intAt, type List, type Value } from '../value.js';

/** An index is into the list of rows that the tally was made for. */
export interface Tally {
  add(index: number): void;
  remove(index: number): void;
  /** `anyIndex` is one of those that are in the set. */
  result(anyIndex: number): Value;
}

export function counting(): Tally {
  let count = 0;
  return { add: () => count++, remove: () => count--, result: () => count };
}

function leafCountFor(items: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(1, items)));
}

/** Has a leaf for each row. A node holds the merged state of the set's rows below it. */
export class FoldTree implements Tally {
  private readonly firstLeaf: number;
  /** Undefined where no row below is in the set. */
  private readonly states: unknown[];
  /** Marks the nodes whose state is out of date, so that several changes share their merges. */
  private readonly stale: Uint8Array;
  private count = 0;

  constructor(
    private readonly fold: Fold,
    private readonly rows: Int32Array,
  ) {
    this.firstLeaf = leafCountFor(rows.length);
    reserve(2 * this.firstLeaf * CELL_BYTES);
    this.states = new Array<unknown>(2 * this.firstLeaf);
    this.stale = new Uint8Array(2 * this.firstLeaf);
  }

  add(index: number): void {
    this.count++;
    this.setLeaf(index, this.fold.of(intAt(this.rows, index)));
  }

  remove(index: number): void {
    this.count--;
    this.setLeaf(index, undefined);
  }

  result(): Value {
    return this.fold.finish(this.stateOf(1), this.count);
  }

  private setLeaf(index: number, state: unknown): void {
    const leaf = this.firstLeaf + index;
    this.states[leaf] = state;
    for (let node = leaf >> 1; node > 0 && this.stale[node] === 0; node >>= 1) this.stale[node] = 1;
  }

  private stateOf(node: number): unknown {
    if (this.stale[node] === 0) return this.states[node];
    const earlier = this.stateOf(2 * node);
    const later = this.stateOf(2 * node + 1);
    let state = earlier === undefined ? later : earlier;
    if (earlier !== undefined && later !== undefined) state = this.fold.merge(earlier, later);
    this.stale[node] = 0;
    return (this.states[node] = state);
  }
}

type RowTree = number | readonly [RowTree, RowTree];

/** A fold for any aggregate: it only gathers the rows, and hands them over as a list. */
export function listing(over: (rows: number[]) => Value): Fold<RowTree> {
  const flatten = (tree: RowTree, rows: number[]): number[] => {
    if (typeof tree !== 'number') return flatten(tree[1], flatten(tree[0], rows));
    rows.push(tree);
    return rows;
  };
  return {
    of: (row) => row,
    merge: (earlier, later) => [earlier, later],
    finish: (tree) => over(flatten(tree, [])),
  };
}

/** Has a leaf for each distinct value, in order, which counts the set's rows with that value. */
export class ValueCounts implements Tally, SortedValues {
  private readonly distinct: List;
  private readonly leafOf: Int32Array;
  private readonly firstLeaf: number;
  /** The sum, and the greatest, of the counts below each node. */
  private readonly totals: Int32Array;
  private readonly peaks: Int32Array;

  constructor(
    private readonly ranked: Ranked,
    private readonly rows: Int32Array,
  ) {
    const values = toList((index) => ranked.value(intAt(rows, index)), rows.length);
    ({ distinct: this.distinct, indexes: this.leafOf } = distinctInOrder(values));
    this.firstLeaf = leafCountFor(this.distinct.length);
    this.totals = new Int32Array(2 * this.firstLeaf);
    this.peaks = new Int32Array(2 * this.firstLeaf);
  }

  add(index: number): void {
    this.change(index, 1);
  }

  remove(index: number): void {
    this.change(index, -1);
  }

  result(anyIndex: number): Value {
    return this.ranked.pick(this, intAt(this.rows, anyIndex));
  }

  get length(): number {
    return intAt(this.totals, 1);
  }

  at(index: number): Value {
    let node = 1;
    for (let toSkip = index; node < this.firstLeaf;) {
      node *= 2;
      if (toSkip >= intAt(this.totals, node)) toSkip -= intAt(this.totals, node++);
    }
    return at(this.distinct, node - this.firstLeaf);
  }

  commonest(): Value {
    const { peaks } = this;
    let node = 1;
    while (node < this.firstLeaf) node = peaks[2 * node] === peaks[node] ? 2 * node : 2 * node + 1;
    return at(this.distinct, node - this.firstLeaf);
  }

  private change(index: number, by: 1 | -1): void {
    const { totals, peaks } = this;
    const leaf = this.firstLeaf + intAt(this.leafOf, index);
    peaks[leaf] = totals[leaf] = intAt(totals, leaf) + by;
    for (let node = leaf >> 1; node > 0; node >>= 1) {
      totals[node] = intAt(totals, node) + by;
      peaks[node] = Math.max(intAt(peaks, 2 * node), intAt(peaks, 2 * node + 1));
    }
  }
}
