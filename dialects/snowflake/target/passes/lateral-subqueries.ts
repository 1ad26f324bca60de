// Snowflake limits what a lateral subquery may hold.
import { isCorrelated, listedRows } from '#common/passes/correlation';
import { blockPass, nodePass } from '#common/passes/forms';
import { call, copy, integer, makeTarget, reference } from '#ir/build';
import { newColumn } from '#ir/column';
import { namedRelations } from '#ir/inspect';
import type { Unnest } from '#ir/target-tree';
import { arrayType, UNKNOWN } from '#ir/types';
import { replaceColumns } from '#rewrite/blocks/columns';
import { replaceNode } from '#rewrite/blocks/wrap';

export const lateralRows = blockPass({
  name: 'lateral-rows',
  summary:
    'A lateral subquery cannot be a union, so one that lists rows becomes an array of arrays, which is flattened.',
  occursIn: { derived: ({ lateral }) => lateral === true },
  change(block, context) {
    return namedRelations(block.from).reduce((result, relation) => {
      if (relation.kind !== 'derived' || !relation.lateral) return result;
      const { query, columns, alias, span } = relation;
      const rows = isCorrelated(query) ? listedRows(query) : undefined;
      if (rows === undefined || rows.length < 2) return result;
      const row = newColumn(context.freshName('listed_row'), arrayType(UNKNOWN), false);
      const arrays = rows.map((values) => call('array', values, row.type));
      const collection = call('array', arrays, arrayType(row.type));
      const unnest: Unnest = makeTarget.unnest({ collection, columns: [row], alias, span });
      const values = columns.map((column, index) => {
        const value = call('element', [reference(row), integer(index + 1)], column.type);
        return [column, value] as const;
      });
      return replaceColumns(replaceNode(result, relation, unnest), new Map(values));
    }, block);
  },
});

export const needlessLateral = nodePass({
  name: 'needless-lateral',
  summary: 'LATERAL, which limits a subquery, is left out where that reads nothing to its left.',
  occursIn: { derived: ({ lateral, query }) => lateral === true && !isCorrelated(query) },
  change: (node) => copy(node, { lateral: false }),
});
