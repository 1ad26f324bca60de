import type { SortKey } from '#ir/source-tree';
import { vectorOf } from './expression.js';
import { membersOf, numberGroups, type Groups } from './groups.js';
import { reserve } from './memory.js';
import { fromList, toList, type Rows, type Vector } from './rows.js';
import { at, compareValues, intAt, type List } from './value.js';

/** Compares two rows by their numbers. Peers compare as 0. */
export type RowOrder = (a: number, b: number) => number;

type Direction = Pick<SortKey, 'descending' | 'nullsFirst'>;

export function rowOrder(keys: readonly SortKey[], rows: Rows): RowOrder {
  return orderOfRanks(keys.map((key) => ranks(vectorOf(key.expression, rows), rows.count, key)));
}

export function orderOfRanks(keys: readonly Float64Array[]): RowOrder {
  return (a, b) => {
    for (const key of keys) {
      const x = key[a] as number;
      const y = key[b] as number;
      if (x !== y) return x < y ? -1 : 1;
    }
    return 0;
  };
}

/** A number for each row that sorts as its value should, whatever the type and the direction. */
export function ranks(vector: Vector, count: number, direction: Direction): Float64Array {
  const sign = direction.descending ? -1 : 1;
  const nullRank = direction.nullsFirst ? -Infinity : Infinity;
  reserve(count * Float64Array.BYTES_PER_ELEMENT);
  const result = new Float64Array(count);
  for (let row = 0; row < count; row++) {
    const value = vector(row);
    if (value !== null && !Number.isFinite(value)) {
      return ranks(indexesAmongDistinct(toList(vector, count)), count, direction);
    }
    result[row] = value === null ? nullRank : sign * (value as number);
  }
  return result;
}

/** The distinct values in order, and for each of the given values, its index among them. */
export function distinctInOrder(values: List): { distinct: List; indexes: Int32Array } {
  const { groupOf, groupCount } = numberGroups([fromList(values)], values.length);
  const samples = new Array<List[number]>(groupCount);
  groupOf.forEach((group, row) => (samples[group] = at(values, row)));
  const sorted = [...samples.keys()].sort((a, b) => compareValues(at(samples, a), at(samples, b)));
  const indexOfGroup = new Int32Array(groupCount);
  sorted.forEach((group, index) => (indexOfGroup[group] = index));
  return {
    distinct: sorted.map((group) => at(samples, group)),
    indexes: groupOf.map((group) => intAt(indexOfGroup, group)),
  };
}

/** Replaces each value that is not NULL with its index in the order of the distinct values. */
function indexesAmongDistinct(values: List): Vector {
  const { indexes } = distinctInOrder(values);
  return (row) => (values[row] === null ? null : intAt(indexes, row));
}

/** Sorts in place, and keeps peers in their order. Rows often arrive sorted, as by time. */
export function sortRows(rows: Int32Array, order: RowOrder): Int32Array {
  for (let index = 1; index < rows.length; index++) {
    if (order(intAt(rows, index - 1), intAt(rows, index)) > 0) return rows.sort(order);
  }
  return rows;
}

export function sortEachGroup(groups: Groups, order: RowOrder): void {
  for (let group = 0; group < groups.count; group++) sortRows(membersOf(groups, group), order);
}
