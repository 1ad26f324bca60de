// A window's rows in order. A position is an index into that order, counted across all partitions.
import { windowSpec } from '#ir/build';
import { sameWindow } from '#ir/inspect';
import type { WindowSpec } from '#ir/source-tree';
import { vectorOf } from '../expression.js';
import { listFor } from '../fingerprint.js';
import { groupRows } from '../groups.js';
import { once, type Rows, type RowTest } from '../rows.js';
import { orderOfRanks, ranks, sortEachGroup } from '../sort.js';
import { cached, intAt } from '../value.js';

/** For each position, a stretch of positions from `start` up to but without `end`. */
export interface Stretches {
  readonly start: Int32Array;
  readonly end: Int32Array;
}

export interface Ordering {
  /** The row at each position. */
  readonly sorted: Int32Array;
  readonly partitions: Stretches;
  readonly peers: () => Stretches;
}

/** For a window, an earlier one that sorts alike. A query may be run thousands of times. */
const SORTS_LIKE = new WeakMap<WindowSpec, WindowSpec>();

/** Sorts the rows once for each distinct partitioning and order. */
export function orderingsOf(rows: Rows): (spec: WindowSpec) => Ordering {
  const lists = new Map<string, WindowSpec[]>();
  const orderings = new Map<WindowSpec, Ordering>();
  // The frame has no bearing on the order.
  const unframed = ({ partitionBy, orderBy }: WindowSpec): WindowSpec =>
    windowSpec(partitionBy, orderBy);
  return (spec) => {
    const sorted = orderings.get(SORTS_LIKE.get(spec) ?? spec);
    if (sorted !== undefined) return sorted;
    const known = listFor(lists, [...spec.partitionBy, ...spec.orderBy.map((it) => it.expression)]);
    const like = known.find((other) => sameWindow(unframed(other), unframed(spec)));
    if (like === undefined) known.push(spec);
    else SORTS_LIKE.set(spec, like);
    return cached(orderings, like ?? spec, () => order(spec, rows));
  };
}

function order({ partitionBy, orderBy }: WindowSpec, rows: Rows): Ordering {
  const keys = partitionBy.map((key) => vectorOf(key, rows));
  const groups = groupRows(keys, rows.count);
  const compare = orderOfRanks(
    orderBy.map((key) => {
      const vector = vectorOf(key.expression, rows);
      return ranks(vector.isArrivalOrder ? (row) => row : vector, rows.count, key);
    }),
  );
  sortEachGroup(groups, compare);
  const sorted = groups.rows;
  const boundaries = new Uint8Array(rows.count + 1);
  for (const start of groups.starts) boundaries[start] = 1;
  const opensPartition = (position: number): boolean => boundaries[position] === 1;
  const opensPeers = (position: number): boolean =>
    opensPartition(position) || compare(intAt(sorted, position - 1), intAt(sorted, position)) !== 0;
  return {
    sorted,
    partitions: runs(rows.count, opensPartition),
    peers: once(() => runs(rows.count, opensPeers)),
  };
}

/** For each position, the run that it is in. */
function runs(count: number, opensRun: (position: number) => boolean): Stretches {
  const [start, end] = [new Int32Array(count), new Int32Array(count)];
  for (let position = 0; position < count; position++) {
    start[position] = opensRun(position) ? position : intAt(start, position - 1);
  }
  for (let position = count - 1; position >= 0; position--) {
    const closesRun = start[position + 1] !== start[position];
    end[position] = closesRun ? position + 1 : intAt(end, position + 1);
  }
  return { start, end };
}

/** The rows that count toward a function, so that the rest can be passed over in one step. */
export interface Counted {
  readonly rows: Int32Array;
  /** How many of them lie before each position. */
  readonly before: Int32Array;
}

export function countedRows({ sorted }: Ordering, counts: RowTest): Counted {
  const [rows, before] = [new Int32Array(sorted.length), new Int32Array(sorted.length + 1)];
  let total = 0;
  sorted.forEach((row, position) => {
    if (counts(row)) rows[total++] = row;
    before[position + 1] = total;
  });
  return { rows: rows.subarray(0, total), before };
}
