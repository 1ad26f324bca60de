import { aggregate } from '../../../src/ir/build.js';
import { copy } from '../../../src/ir/nodes.js';
import type { Subquery } from '../../../src/ir/target-tree.js';
import type { Pass } from '../../../src/target/pass.js';
import { isCorrelated, readsTable } from './correlation.js';
import { eachNode } from './each-node.js';

/** Any row will do: the source fails where there are several. */
function withOneRow(subquery: Subquery): Subquery {
  const { query } = subquery;
  if (query.kind !== 'select' || query.groupBy) return subquery;
  const [only] = query.items;
  if (only?.kind !== 'expression' || !readsTable(query) || !isCorrelated(query)) return subquery;
  const expression = aggregate('first', [only.expression], only.expression.type);
  const items = [{ ...only, expression }];
  return copy(subquery, {
    query: copy(query, { items, distinct: false, groupBy: [], orderBy: [] }),
  });
}

export const oneRowSubqueries: Pass = {
  name: 'one-row-subqueries',
  summary:
    'A correlated scalar subquery must be seen to give one row, so its value is put in an aggregate.',
  ...eachNode(['subquery'], ({ test }) => test === 'scalar', withOneRow),
};
