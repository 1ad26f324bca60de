import { flatMap } from '#ir/lists';
import { nodesOf } from '#ir/traverse';
import { windowCallsIn } from '#rewrite/blocks/expressions';
import { always, type Pass } from '#target';
import { isCorrelated, readsTable } from './correlation.js';

export const correlatedLimits: Pass = {
  name: 'correlated-limits',
  summary:
    'Only refuses a correlated subquery with LIMIT or a window function, which the engine cannot turn into a join.',
  phase: 'prepare',
  occursIn: { subquery: always, derived: ({ lateral }) => lateral === true },
  apply(query, context) {
    const inner = nodesOf(query, 'subquery', 'derived').filter(
      (it) => it.kind === 'subquery' || it.lateral,
    );
    for (const node of new Set(
      flatMap(inner, (it) => nodesOf(it.query, 'select', 'setOperation')),
    )) {
      const ranks = node.kind === 'select' && windowCallsIn(node).length > 0;
      if ((ranks || (node.limit ?? node.offset)) && readsTable(node) && isCorrelated(node)) {
        context.refuse(
          node.span,
          `a correlated subquery with ${ranks ? 'a window function' : 'LIMIT'}`,
          'Join the table instead, and keep the rows that you want with row_number() and QUALIFY.',
        );
      }
    }
    return query;
  },
};
