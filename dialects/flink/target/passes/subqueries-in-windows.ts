import type { Expression } from '../../../../src/ir/target-tree.js';
import { mapExpressions, nodesOf } from '../../../../src/ir/traverse.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachWindowCall } from '../../../common/passes/each-node.js';

export const subqueriesInWindows: Pass = {
  name: 'subqueries-in-windows',
  summary:
    "Flink takes no subquery in a window's arguments or keys, so it is computed in an earlier " +
    'step.',
  ...eachWindowCall(holdsSubquery, (window, helpers) =>
    mapExpressions(window, (child) =>
      holdsSubquery(child) ? helpers.add('subquery_value', child, 'looked_up') : child,
    ),
  ),
};

function holdsSubquery(node: Expression): boolean {
  return nodesOf(node, 'subquery').length > 0;
}
