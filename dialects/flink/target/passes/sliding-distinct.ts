import { nodePass } from '#common/passes/forms';
import { call, copy } from '#ir/build';
import type { WindowCall } from '#ir/target-tree';
import { arrayType } from '#ir/types';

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
