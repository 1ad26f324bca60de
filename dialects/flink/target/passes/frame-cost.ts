import { nodePass } from '#common/passes/forms';
import { readsFrame } from '#ir/catalogue/index';
import type { WindowCall } from '#ir/target-tree';
import { noteCostOfFrame } from '#rewrite/windows/frame-values';
import { coversPartition } from '#rewrite/windows/frames';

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
