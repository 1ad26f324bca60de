import type { WindowFunctionName } from '#ir/catalogue/index';
import type { WindowCall } from '#ir/source-tree';
import { bindAggregate } from '../aggregates/bind.js';
import { constantOf, vectorOf } from '../expression.js';
import { located } from '../failure.js';
import { kept } from '../memory.js';
import { fromList, newList, type Rows, type Vector } from '../rows.js';
import { seesOrder, shuffle } from '../ties.js';
import { at, intAt, type Value } from '../value.js';
import { framesOf } from './frames.js';
import { countedRows, type Counted, type Ordering } from './ordering.js';
import { slider } from './sliding.js';

/** Gives the function's value at each position. It is asked for every position, in order. */
type WindowFunction = (
  call: WindowCall,
  ordering: Ordering,
  rows: Rows,
) => (position: number) => Value;

export function windowVector(call: WindowCall, shared: Ordering, rows: Rows): Vector {
  const ordering = withTiesBroken(shared, call, rows);
  const compute =
    call.name in WINDOW_BUILDERS ? WINDOW_BUILDERS[call.name as WindowFunctionName] : overFrame;
  const values = newList<Value>(rows.count);
  try {
    const valueAt = compute(call, ordering, rows);
    for (let position = 0; position < rows.count; position++) {
      values[intAt(ordering.sorted, position)] = kept(valueAt(position));
    }
  } catch (error) {
    throw located(error, call.span);
  }
  return fromList(values);
}

/** Each call gets an order of its own: an engine need not sort just once for all of them. */
function withTiesBroken(ordering: Ordering, call: WindowCall, rows: Rows): Ordering {
  const { ties } = rows.environment.runtime;
  if (ties === undefined || !seesOrder(call)) return ordering;
  const sorted = ordering.sorted.slice();
  const { end } = ordering.peers();
  for (let start = 0; start < sorted.length; start = intAt(end, start)) {
    shuffle(sorted, [start, intAt(end, start)], ties, call);
  }
  return { ...ordering, sorted };
}

const WINDOW_BUILDERS: Readonly<Record<WindowFunctionName, WindowFunction>> = {
  rowNumber: (_call, ordering) => (position) => rowsBefore(position, ordering) + 1,
  rank: (_call, ordering) => (position) => rowsBeforePeers(position, ordering) + 1,
  denseRank: (_call, { partitions, peers }) => {
    let rank = 0;
    return (position) => {
      if (partitions.start[position] === position) rank = 0;
      return peers().start[position] === position ? ++rank : rank;
    };
  },
  percentRank: (_call, ordering) => (position) =>
    rowsBeforePeers(position, ordering) / Math.max(1, sizeAt(position, ordering) - 1),
  cumeDist: (_call, ordering) => (position) =>
    (rowsBefore(intAt(ordering.peers().end, position) - 1, ordering) + 1) /
    sizeAt(position, ordering),
  ntile: (call, ordering, rows) => {
    const buckets = Number(constantOf(at(call.args, 0), rows));
    return (position) =>
      bucketOf(rowsBefore(position, ordering), sizeAt(position, ordering), buckets);
  },
  lag: neighbour(-1),
  lead: neighbour(1),
  nthValue: (call, ordering, rows) => {
    const { value, before, rows: counted } = candidates(call, ordering, rows);
    const n = Number(constantOf(at(call.args, 1), rows));
    const { start, end } = framesOf(call.over, ordering, rows);
    return (position) => {
      const index = intAt(before, intAt(start, position)) + n - 1;
      return index < intAt(before, intAt(end, position)) ? value(intAt(counted, index)) : null;
    };
  },
};

/** Counted within the partition. */
function rowsBefore(position: number, { partitions }: Ordering): number {
  return position - intAt(partitions.start, position);
}

function sizeAt(position: number, { partitions }: Ordering): number {
  return intAt(partitions.end, position) - intAt(partitions.start, position);
}

function rowsBeforePeers(position: number, ordering: Ordering): number {
  return rowsBefore(intAt(ordering.peers().start, position), ordering);
}

/** Where the rows do not divide evenly, the first buckets have one more. */
function bucketOf(index: number, size: number, buckets: number): number {
  const [least, larger] = [Math.floor(size / buckets), size % buckets];
  if (index < larger * (least + 1)) return Math.floor(index / (least + 1)) + 1;
  return Math.floor((index - larger) / least) + 1;
}

/** The first argument, and the rows that it may be taken from. */
function candidates(call: WindowCall, ordering: Ordering, rows: Rows): Counted & { value: Vector } {
  const value = vectorOf(at(call.args, 0), rows);
  return { value, ...countedRows(ordering, (row) => !call.ignoreNulls || value(row) !== null) };
}

function neighbour(direction: 1 | -1): WindowFunction {
  return (call, ordering, rows) => {
    const { sorted, partitions } = ordering;
    const { value, before, rows: counted } = candidates(call, ordering, rows);
    const offset = Number(constantOf(at(call.args, 1), rows));
    const fallback = call.args[2] && vectorOf(call.args[2], rows);
    return (position) => {
      if (offset === 0) return value(intAt(sorted, position));
      const index =
        direction < 0 ? intAt(before, position) - offset : intAt(before, position + 1) + offset - 1;
      const isInPartition =
        index >= intAt(before, intAt(partitions.start, position)) &&
        index < intAt(before, intAt(partitions.end, position));
      if (isInPartition) return value(intAt(counted, index));
      return fallback ? fallback(intAt(sorted, position)) : null;
    };
  };
}

function overFrame(call: WindowCall, ordering: Ordering, rows: Rows): (position: number) => Value {
  const aggregate = bindAggregate(call, rows);
  const counted = countedRows(ordering, aggregate.accepts);
  const slide = slider(aggregate, counted.rows, call.name === 'count');
  const frames = framesOf(call.over, ordering, rows);
  let [lastStart, lastEnd] = [0, 0];
  let result = aggregate.empty;
  return (position) => {
    const start = intAt(counted.before, intAt(frames.start, position));
    const end = intAt(counted.before, intAt(frames.end, position));
    if (start !== lastStart || end !== lastEnd) {
      result = start < end ? slide(start, end) : aggregate.empty;
      lastStart = start;
      lastEnd = end;
    }
    return result;
  };
}
