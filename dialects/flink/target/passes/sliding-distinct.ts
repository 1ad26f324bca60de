import { call } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { WindowCall } from '../../../../src/ir/target-tree.js';
import { arrayType } from '../../../../src/ir/types.js';
import { nodePass } from '../../../common/passes/forms.js';

export const slidingDistinct = nodePass({
  name: 'sliding-distinct',
  summary: "Counts a sliding frame's distinct values in an array, and refuses other such calls.",
  feature: 'distinctOverWindow',
  occursIn: { window: isSlidingDistinct },
  change(node, context) {
    const [value, second] = node.args;
    if (value === undefined) return node;
    if (node.name !== 'count' || second !== undefined) {
      const help = 'Declare a watermark, so that the query can run in streaming mode.';
      context.refuse(node.span, 'this DISTINCT aggregate over a sliding frame in batch mode', help);
    }
    const values: WindowCall = copy(node, { name: 'collect', type: arrayType(value.type) });
    return call('size', [values], node.type, node.span);
  },
});

function isSlidingDistinct({ name, distinct, over }: WindowCall): boolean {
  if (!distinct || ['min', 'max', 'collect'].includes(name)) return false;
  return over.frame.start.kind !== 'unboundedPreceding';
}
