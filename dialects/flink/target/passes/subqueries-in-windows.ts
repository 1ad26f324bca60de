import { windowPass } from '#common/passes/forms';
import type { Expression } from '#ir/target-tree';
import { mapExpressions, nodesOf } from '#ir/traverse';

export const subqueriesInWindows = windowPass({
  name: 'subqueries-in-windows',
  summary: 'Flink takes no subquery in a window call, so an earlier step computes it.',
  occursIn: { window: holdsSubquery },
  change: (window, helpers) =>
    mapExpressions(window, (child) =>
      holdsSubquery(child) ? helpers.add('subquery_value', child, 'looked_up') : child,
    ),
});

function holdsSubquery(node: Expression): boolean {
  return nodesOf(node, 'subquery').length > 0;
}
