import { nodePass } from '#common/passes/forms';
import { exactValue } from '#ir/inspect';
import type { FrameBound } from '#ir/target-tree';

export const fineFrames = nodePass({
  name: 'fine-frames',
  summary: "Refuses a frame finer than a millisecond, which Trino's intervals cannot hold.",
  feature: 'intervalFrame',
  occursIn: { window: ({ over: { frame } }) => isTooFine(frame.start) || isTooFine(frame.end) },
  change: ({ span }, context) =>
    context.refuse(span, 'a frame finer than a millisecond', 'Order by unix_micros(...).'),
});

function isTooFine(bound: FrameBound): boolean {
  const offset = 'offset' in bound ? bound.offset : undefined;
  const isTime = offset?.type.kind === 'interval' && offset.type.unit === 'microsecond';
  return isTime && (exactValue(offset) ?? 0n) % 1000n !== 0n;
}
