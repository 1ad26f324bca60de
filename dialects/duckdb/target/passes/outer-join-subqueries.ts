import { copy } from '../../../../src/ir/nodes.js';
import { isAmong, relationColumns } from '../../../../src/ir/outputs.js';
import type { Join } from '../../../../src/ir/target-tree.js';
import { contains } from '../../../../src/ir/traverse.js';
import { usedColumns } from '../../../../src/rewrite/blocks/columns.js';
import type { Pass } from '../../../../src/target/pass.js';

function hasUnplannableCondition(join: Join): boolean {
  return join.steps.some(({ type, on }, index) => {
    if (on === undefined || type === 'inner' || !contains(on, ({ kind }) => kind === 'subquery'))
      return false;
    const left = new Set(relationColumns(copy(join, { steps: join.steps.slice(0, index) })));
    return contains(
      on,
      (node) => node.kind === 'subquery' && [...usedColumns(node)].some((it) => isAmong(it, left)),
    );
  });
}

export const outerJoinSubqueries: Pass = {
  name: 'outer-join-subqueries',
  summary:
    'Only refuses a subquery that reads the left side in the condition of an outer join, which DuckDB cannot plan.',
  phase: 'review',
  occursIn: { join: hasUnplannableCondition },
  apply: (statement, context) =>
    context.refuse(
      statement.span,
      'a subquery that reads the left side in the condition of an outer join',
      'Compute it as a column of the left side first, in a CTE.',
    ),
};
