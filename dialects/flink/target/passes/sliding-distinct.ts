import { call } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { Expression, WindowCall } from '../../../../src/ir/target-tree.js';
import { arrayType } from '../../../../src/ir/types.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { inBatchMode } from './one-mode.js';

export const slidingDistinct = inBatchMode({
  name: 'sliding-distinct',
  summary:
    'Counts the distinct values of a sliding frame by collecting them. Refuses other aggregates.',
  feature: 'distinctOverWindow',
  ...eachNode(['window'], isSlidingDistinct, countByCollecting),
});

function isSlidingDistinct({ name, distinct, over }: WindowCall): boolean {
  if (!distinct || ['min', 'max', 'collect'].includes(name)) return false;
  return over.frame.start.kind !== 'unboundedPreceding';
}

function countByCollecting(node: WindowCall, context: RewriteContext): Expression {
  const [value, second] = node.args;
  if (value === undefined) return node;
  if (node.name !== 'count' || second !== undefined) {
    const help = 'Declare a watermark, so that the query can run in streaming mode.';
    context.refuse(node.span, 'this DISTINCT aggregate over a sliding frame in batch mode', help);
  }
  const values: WindowCall = copy(node, { name: 'collect', type: arrayType(value.type) });
  return call('size', [values], node.type, node.span);
}
