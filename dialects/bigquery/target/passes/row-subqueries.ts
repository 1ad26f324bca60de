import { call, derived, item, reference, select } from '../../../../src/ir/build.js';
import type { Column } from '../../../../src/ir/column.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { Expression, Query, Subquery } from '../../../../src/ir/target-tree.js';
import type { SqlType } from '../../../../src/ir/types.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

export function structOf(values: readonly Expression[], columns: readonly Column[]): Expression {
  const type: SqlType = {
    kind: 'struct',
    fields: columns.map(({ name, type }) => ({ name, type })),
  };
  return call('struct', values, type);
}

/** The query's rows, each as one struct. */
export function asStructs(query: Query): Query {
  const from = derived(query);
  const row = structOf(
    from.columns.map((column) => reference(column)),
    from.columns,
  );
  return select([{ ...item('', row), naming: 'invented' }], from);
}

function comparingStructs(subquery: Subquery): Subquery {
  const row = structOf(subquery.operands, derived(subquery.query).columns);
  return copy(subquery, { operands: [row], query: asStructs(subquery.query) });
}

export const rowSubqueries: Pass = {
  name: 'row-subqueries',
  summary: 'The subquery of IN has one column, so several columns are compared as one struct.',
  ...eachNode(['subquery'], ({ operands }) => operands.length > 1, comparingStructs),
};
