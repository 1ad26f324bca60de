import { reference } from '../../src/ir/build.js';
import { copy } from '../../src/ir/nodes.js';
import { itemColumns } from '../../src/ir/outputs.js';
import type { Expression, Query, Select } from '../../src/ir/target-tree.js';
import { replaceColumns } from '../../src/rewrite/blocks/columns.js';

/** Changes each value that a query gives. A star comes apart where one of its columns changes. */
export function mapOutputs(query: Query, change: (value: Expression) => Expression): Query {
  if (query.kind === 'setOperation') {
    return copy(query, { branches: query.branches.map((branch) => mapOutputs(branch, change)) });
  }
  const items = query.items.flatMap((item) => {
    if (item.kind === 'expression') return [{ ...item, expression: change(item.expression) }];
    const values = itemColumns(item).map((column) => [column, change(reference(column))] as const);
    const changed = new Map(values.filter(([, value]) => value.kind !== 'column'));
    const alone: Select = copy(query, { ctes: [], from: undefined, items: [item] });
    return replaceColumns(alone, changed).items;
  });
  return copy(query, { items });
}
