import { isCorrelated } from '#common/passes/correlation';
import { isAmong, relationColumns } from '#ir/inspect';
import type { Derived, JoinStep, Subquery } from '#ir/target-tree';
import { nodesOf } from '#ir/traverse';
import { usedColumns } from '#rewrite/blocks/columns';
import { always, type Pass, type RewriteContext } from '#target';

export const unplannableSubqueries: Pass = {
  name: 'unplannable-subqueries',
  summary:
    'Refuses the subqueries that Flink cannot plan: a correlated one with LIMIT or a window ' +
    "function, one over an array's elements, and an IN that tests the left side in an outer " +
    "join's ON.",
  phase: 'prepare',
  occursIn: { subquery: always, derived: ({ lateral }) => lateral === true },
  apply(query, context) {
    for (const node of nodesOf(query, 'join', 'subquery', 'derived')) {
      if (node.kind === 'join') node.steps.forEach((step) => refuseInUnderOuterJoin(step, context));
      else if (node.kind === 'subquery' || node.lateral) refuseUnplannable(node, context);
    }
    return query;
  },
};

function refuseUnplannable(
  { kind, query, span }: Subquery | Derived,
  context: RewriteContext,
): void {
  if (kind === 'subquery' && query.kind === 'select' && query.from?.kind === 'unnest') {
    const help = 'Use a frame of the whole partition, or turn the array into rows in FROM.';
    context.refuse(span, 'a subquery over the elements of an array', help);
  }
  const picksRows = nodesOf(query, 'window', 'select', 'setOperation').some(
    (it) => it.kind === 'window' || (it.limit ?? it.offset) !== undefined,
  );
  if (picksRows && isCorrelated(query)) {
    const help = 'Join the tables, and pick the rows with ROW_NUMBER.';
    context.refuse(span, 'a correlated subquery with LIMIT or a window function', help);
  }
}

/** The planner crashes on one that tests the rows to the left of the join. */
function refuseInUnderOuterJoin({ type, on, relation }: JoinStep, context: RewriteContext): void {
  if (on === undefined || !['left', 'right', 'full'].includes(type)) return;
  const found = nodesOf(on, 'subquery').find(({ test, operands }) => {
    const joined = new Set(relationColumns(relation));
    return test === 'in' && [...usedColumns(...operands)].some((it) => !isAmong(it, joined));
  });
  if (found === undefined) return;
  const help = 'Compute the test as a column of the left side, in a CTE, and join on that column.';
  context.refuse(found.span, 'an IN subquery on the left side of an outer join, in its ON', help);
}
