// Puts rows with equal keys together. NULL equals NULL here.
import { KeyNumbers } from './key-numbers.js';
import type { Result, Vector } from './rows.js';
import { at, intAt, keyOf } from './value.js';

/** Groups are numbered from 0, in the order of their first rows. */
export interface Numbering {
  readonly groupOf: Int32Array;
  readonly groupCount: number;
}

/** Group g has the rows from `rows[starts[g]]` up to `rows[starts[g + 1]]`, in their own order. */
export interface Groups {
  readonly rows: Int32Array;
  readonly starts: Int32Array;
  readonly count: number;
}

/** With no keys there is one group, even of no rows. */
export function numberGroups(keys: readonly Vector[], count: number): Numbering {
  if (keys.length === 0) return { groupOf: new Int32Array(count), groupCount: 1 };
  if (count === 0) return { groupOf: new Int32Array(0), groupCount: 0 };
  let numbering = numberValues(at(keys, 0), count);
  for (const key of keys.slice(1)) numbering = numberPairs(numbering, numberValues(key, count));
  return numbering;
}

function numberValues(vector: Vector, count: number): Numbering {
  const numbers = new KeyNumbers();
  const groupOf = new Int32Array(count);
  const { origin } = vector;
  // Windows and joins repeat rows, and each is looked up just once. This holds its number plus one.
  const known = new Int32Array(origin ? count : 0);
  for (let row = 0; row < count; row++) {
    const source = origin ? (origin.rows[row] as number) : -1;
    const isNoted = source >= 0 && source < count;
    let number = isNoted ? intAt(known, source) - 1 : -1;
    if (number < 0) number = numbers.numberOf(keyOf(vector(row)), true);
    if (isNoted) known[source] = number + 1;
    groupOf[row] = number;
  }
  return { groupOf, groupCount: numbers.count };
}

/** Splits the groups of `outer` by those of `inner`, and writes over its numbers. */
function numberPairs(outer: Numbering, inner: Numbering): Numbering {
  const { groupOf } = outer;
  const numbers = new KeyNumbers();
  // A group often meets the same partner again, as a window's start does its end.
  const lastPartner = new Int32Array(outer.groupCount).fill(-1);
  const lastNumber = new Int32Array(outer.groupCount);
  for (let row = 0; row < groupOf.length; row++) {
    const group = intAt(groupOf, row);
    const partner = intAt(inner.groupOf, row);
    if (lastPartner[group] !== partner) {
      lastPartner[group] = partner;
      lastNumber[group] = numbers.numberOf(group * inner.groupCount + partner, true);
    }
    groupOf[row] = intAt(lastNumber, group);
  }
  return { groupOf, groupCount: numbers.count };
}

export function groupRows(keys: readonly Vector[], count: number): Groups {
  return gatherGroups(numberGroups(keys, count));
}

export function gatherGroups({ groupOf, groupCount }: Numbering): Groups {
  const count = groupOf.length;
  const starts = new Int32Array(groupCount + 1);
  for (let row = 0; row < count; row++) {
    const after = intAt(groupOf, row) + 1;
    starts[after] = intAt(starts, after) + 1;
  }
  for (let group = 1; group <= groupCount; group++) {
    starts[group] = intAt(starts, group) + intAt(starts, group - 1);
  }
  const next = starts.slice();
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) {
    const group = intAt(groupOf, row);
    rows[intAt(next, group)] = row;
    next[group] = intAt(next, group) + 1;
  }
  return { rows, starts, count: groupCount };
}

/** A view of one group's rows: sorting it sorts them in `groups.rows`. */
export function membersOf({ rows, starts }: Groups, group: number): Int32Array {
  return rows.subarray(starts[group], starts[group + 1]);
}

/** The first of each set of equal rows. */
export function distinctRows({ vectors, count }: Result): number[] {
  const { groupOf } = numberGroups(vectors, count);
  const firsts: number[] = [];
  groupOf.forEach((group, row) => {
    if (group === firsts.length) firsts.push(row);
  });
  return firsts;
}
