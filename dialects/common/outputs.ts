import { reference } from '../../src/ir/build.js';
import type { Expression } from '../../src/ir/expression.js';
import { itemColumns } from '../../src/ir/outputs.js';
import type { Query, Select } from '../../src/ir/query.js';
import { replaceColumns } from '../../src/rewrite/blocks/columns.js';

/** Changes each value that a query gives. A star comes apart where one of its columns changes. */
export function mapOutputs(query: Query, change: (value: Expression) => Expression): Query {
  if (query.kind === 'setOperation') {
    return { ...query, branches: query.branches.map((branch) => mapOutputs(branch, change)) };
  }
  const items = query.items.flatMap((item) => {
    if (item.kind === 'expression') return [{ ...item, expression: change(item.expression) }];
    const values = itemColumns(item).map((column) => [column, change(reference(column))] as const);
    const changed = new Map(values.filter(([, value]) => value.kind !== 'column'));
    const alone: Select = { ...query, ctes: [], from: undefined, items: [item] };
    return replaceColumns(alone, changed).items;
  });
  return { ...query, items };
}
