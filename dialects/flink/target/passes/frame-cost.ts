import { readsFrame } from '../../../../src/ir/catalogue/index.js';
import type { WindowCall } from '../../../../src/ir/target-tree.js';
import { noteCostOfFrame } from '../../../../src/rewrite/windows/frame-values.js';
import { coversPartition } from '../../../../src/rewrite/windows/frames.js';
import { nodePass } from '../../../common/passes/forms.js';

export const frameCost = nodePass({
  name: 'frame-cost',
  summary: 'Only adds a note, where Flink goes through an unbounded frame again for each row.',
  occursIn: { window: isCostly },
  change: (window, context) => {
    noteCostOfFrame(window, context);
    return window;
  },
});

function isCostly({ name, args, over }: WindowCall): boolean {
  if (args.length === 0 || !readsFrame(name) || coversPartition(over)) return false;
  const keepsValues = ['collect', 'collectWithNulls', 'percentile'].includes(name);
  const { start, end } = over.frame;
  return start.kind === 'unboundedPreceding' ? keepsValues : end.kind === 'unboundedFollowing';
}
