// Snowflake limits what a lateral subquery may hold.
import { call, integer, reference } from '../../../../src/ir/build.js';
import { newColumn } from '../../../../src/ir/column.js';
import { copy, makeTarget } from '../../../../src/ir/nodes.js';
import { namedRelations } from '../../../../src/ir/outputs.js';
import type { Unnest } from '../../../../src/ir/target-tree.js';
import { arrayType, UNKNOWN } from '../../../../src/ir/types.js';
import { replaceColumns } from '../../../../src/rewrite/blocks/columns.js';
import { replaceNode } from '../../../../src/rewrite/blocks/wrap.js';
import { isCorrelated, listedRows } from '../../../common/passes/correlation.js';
import { blockPass, nodePass } from '../../../common/passes/forms.js';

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
