// Relations that give rows for each row to their left.
import { relationColumns } from '#ir/inspect';
import type { Relation, Unnest } from '#ir/source-tree';
import { checkRowCount, withinRow } from './environment.js';
import { vectorOf } from './expression.js';
import type { Candidates } from './join.js';
import { CELL_BYTES, kept, reserve } from './memory.js';
import { relationRows } from './relation.js';
import { allRows, fromList, Rows, type Result } from './rows.js';
import { at, type Entry, type List, type Value } from './value.js';

export function lateralRows(left: Rows, relation: Relation): Candidates {
  const columns = relationColumns(relation);
  const resultFor =
    relation.kind === 'unnest'
      ? unnested(relation, left)
      : (row: number): Result => {
          const rows = relationRows(relation, [], withinRow(left, row));
          return { count: rows.count, vectors: columns.map((column) => rows.vector(column)) };
        };
  const data = columns.map((): Value[] => []);
  const starts = new Int32Array(left.count + 1);
  let total = 0;
  for (let leftRow = 0; leftRow < left.count; leftRow++) {
    const { count, vectors } = resultFor(leftRow);
    checkRowCount((total += count), 'This', relation.span, left.environment.runtime);
    reserve(count * vectors.length * CELL_BYTES);
    vectors.forEach((vector, column) => {
      for (let row = 0; row < count; row++) at(data, column).push(kept(vector(row)));
    });
    starts[leftRow + 1] = total;
  }
  const numbers = allRows(total);
  return {
    right: Rows.of(left.environment, columns, { count: total, vectors: data.map(fromList) }),
    rowsFor: (leftRow) => numbers.subarray(starts[leftRow], starts[leftRow + 1]),
  };
}

function unnested({ collection, firstPosition }: Unnest, left: Rows): (row: number) => Result {
  const vector = vectorOf(collection, left);
  const position = firstPosition === undefined ? [] : [(row: number) => row + firstPosition];
  return (leftRow) => {
    const items = (vector(leftRow) ?? []) as List;
    const part = (index: 0 | 1) => (row: number) => at(items as Entry[], row)[index];
    const values = collection.type.kind === 'map' ? [part(0), part(1)] : [fromList(items)];
    return { count: items.length, vectors: [...position, ...values] };
  };
}
