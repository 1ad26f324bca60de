import { copy } from '#ir/build';
import { isAmong, relationColumns } from '#ir/inspect';
import type { Join } from '#ir/target-tree';
import { contains } from '#ir/traverse';
import { usedColumns } from '#rewrite/blocks/columns';
import type { Pass } from '#target';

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
