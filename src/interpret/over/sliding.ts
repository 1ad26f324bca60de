// Aggregates over a frame that moves forward through a list of rows. A step costs the same however
// wide the frame is, or at most the logarithm of the list's length.
import type { Fold } from '../aggregates/aggregator.js';
import type { BoundAggregate } from '../aggregates/bind.js';
import { numberGroups } from '../groups.js';
import { reserve } from '../memory.js';
import { intAt, type Key, type Value } from '../value.js';
import { checkListed } from '../value-size.js';
import { counting, FoldTree, listing, ValueCounts, type Tally } from './tallies.js';

/** Gives the result for `rows[start]` up to `rows[end]`, of which there is at least one. */
type Slider = (start: number, end: number) => Value;

/** `onlyCounts` says that the aggregate's result is the number of its rows. */
export function slider(aggregate: BoundAggregate, rows: Int32Array, onlyCounts: boolean): Slider {
  const { distinctKey, fold, ranked } = aggregate;
  // An aggregate that is neither of these reads a list for each frame, and may keep them all.
  let listed = 0;
  const overList = (list: Int32Array | number[]): Value => {
    checkListed((listed += list.length));
    return aggregate.over(list);
  };
  if (distinctKey !== undefined) {
    if (onlyCounts) return overFirstOfEach(counting(), rows, distinctKey);
    const tally = ranked
      ? new ValueCounts(ranked, rows)
      : new FoldTree(fold ?? listing(overList), rows);
    return overFirstOfEach(tally, rows, distinctKey);
  }
  if (onlyCounts) return (start, end) => end - start;
  if (fold) return twoStacks(fold, rows);
  if (ranked) return overEveryRow(new ValueCounts(ranked, rows));
  return (start, end) => overList(rows.subarray(start, end));
}

/** Roughly what a fold keeps for a row. */
const STATE_BYTES = 64;

/**
 * The frame is in two parts. For the front, the state of every suffix is kept, so rows can leave at
 * no cost. Rows join the back, which has one state. When the front runs out, the whole frame becomes
 * the front. So each row is merged a fixed number of times, however wide the frame is.
 */
function twoStacks(fold: Fold, rows: Int32Array): Slider {
  /** `suffixes[n]` is the state of the last n + 1 rows of the front. */
  const suffixes: unknown[] = [];
  let back: unknown;
  let [frontStart, frontEnd, backEnd] = [0, 0, 0];
  return (start, end) => {
    if (start >= frontEnd || start < frontStart || end < backEnd) {
      reserve((end - start) * STATE_BYTES);
      suffixes[0] = fold.of(intAt(rows, end - 1));
      for (let length = 1; length < end - start; length++) {
        suffixes[length] = fold.merge(fold.of(intAt(rows, end - 1 - length)), suffixes[length - 1]);
      }
      frontStart = start;
      frontEnd = backEnd = end;
    }
    for (; backEnd < end; backEnd++) {
      const state = fold.of(intAt(rows, backEnd));
      back = backEnd === frontEnd ? state : fold.merge(back, state);
    }
    const front = suffixes[frontEnd - 1 - start];
    return fold.finish(backEnd === frontEnd ? front : fold.merge(front, back), end - start);
  };
}

function overEveryRow(tally: Tally): Slider {
  let [from, to] = [0, 0];
  return (start, end) => {
    while (to < end) tally.add(to++);
    while (from > start) tally.add(--from);
    while (from < start) tally.remove(from++);
    while (to > end) tally.remove(--to);
    return tally.result(start);
  };
}

/** For DISTINCT: of the frame's rows that share a key, only the first is in the tally. */
function overFirstOfEach(tally: Tally, rows: Int32Array, keyAt: (row: number) => Key): Slider {
  const { previous, next } = linksBetweenEquals(rows, keyAt);
  let [from, to] = [0, 0];
  return (start, end) => {
    for (; to < end; to++) if (intAt(previous, to) < from) tally.add(to);
    while (from > start) {
      tally.add(--from);
      if (intAt(next, from) < to) tally.remove(intAt(next, from));
    }
    for (; from < start; from++) {
      tally.remove(from);
      if (intAt(next, from) < to) tally.add(intAt(next, from));
    }
    while (to > end) if (intAt(previous, --to) < from) tally.remove(to);
    return tally.result(start);
  };
}

/** For each index, the nearest with the same key on either side, or else one outside the list. */
function linksBetweenEquals(
  rows: Int32Array,
  keyAt: (row: number) => Key,
): { previous: Int32Array; next: Int32Array } {
  const { groupOf, groupCount } = numberGroups([(index) => keyAt(intAt(rows, index))], rows.length);
  const latest = new Int32Array(groupCount).fill(-1);
  const previous = new Int32Array(rows.length);
  const next = new Int32Array(rows.length).fill(rows.length);
  groupOf.forEach((group, index) => {
    const earlier = intAt(latest, group);
    previous[index] = earlier;
    if (earlier >= 0) next[earlier] = index;
    latest[group] = index;
  });
  return { previous, next };
}
