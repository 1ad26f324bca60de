import { copy, makeTarget } from '#ir/build';
import type { Derived, Expression, Query, Relation, Values } from '#ir/target-tree';
import { transformKinds } from '#ir/traverse';
import { usedColumns } from '#rewrite/blocks/columns';
import type { Pass, RewriteContext } from '#target';

type Generator = (rows: Values['rows'], context: RewriteContext, query: Query) => Expression;

/** `generator` gives the target's table function for the rows, and `lateral` whether it says so. */
export const lateralValues = (generator: Generator, { lateral = false } = {}): Pass => ({
  name: 'lateral-values',
  summary:
    'VALUES cannot read the row to its left, as stack does, so a table function gives such rows.',
  phase: 'prepare',
  occursIn: { values: readsColumns },
  apply: (query, context) =>
    transformKinds(query, {
      values(node) {
        if (!readsColumns(node)) return node;
        const { rows, columns, alias, span } = node;
        const collection = generator(rows, context, query);
        const tableFunction = { listsColumns: true, lateral };
        return makeTarget.unnest({ collection, columns, alias, tableFunction, span });
      },
      derived: withoutBareSubquery,
    }),
});

function readsColumns(values: Values): boolean {
  return usedColumns(values).size > 0;
}

/** The subquery that held only the VALUES is no longer needed. */
function withoutBareSubquery(node: Derived): Relation {
  if (node.query.kind !== 'select') return node;
  const { from, items, where, groupBy, distinct, limit, offset, qualify } = node.query;
  const [only] = items;
  const isBare = items.length === 1 && !(where ?? groupBy ?? limit ?? offset ?? qualify);
  if (from?.kind !== 'unnest' || !from.tableFunction || !isBare || distinct) return node;
  if (only?.kind !== 'star' || only.except.length > 0) return node;
  return copy(from, { columns: node.columns, alias: node.alias });
}
