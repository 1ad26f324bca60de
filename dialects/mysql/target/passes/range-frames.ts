import { nodePass } from '#common/passes/forms';
import { amountOf } from '#common/plain-values';
import { cast, copy } from '#ir/build';
import type { FrameBound, WindowCall } from '#ir/target-tree';
import { hasOffset } from '#rewrite/windows/frames';
import { typed } from '#target';
import { interval } from '../time.js';

function hasRangeOffset({ over: { frame } }: WindowCall): boolean {
  return frame.unit === 'range' && hasOffset(frame);
}

export const rangeFrames = nodePass({
  name: 'range-frames',
  summary:
    'In a RANGE frame an interval is written with its unit, and an integer key is cast to a signed one, since a bound below an unsigned key would fail.',
  occursIn: { window: hasRangeOffset },
  // Only in a frame is an interval more than a number.
  change(window) {
    const { frame } = window.over;
    const spelt = (bound: FrameBound): FrameBound => {
      if (!('offset' in bound) || bound.offset.type.kind !== 'interval') return bound;
      return { ...bound, offset: typed(bound.offset.type, interval(amountOf(bound.offset))) };
    };
    const orderBy = window.over.orderBy.map((key) => {
      const { type } = key.expression;
      return type.kind === 'integer' ? { ...key, expression: cast(key.expression, type) } : key;
    });
    const measured = { ...frame, start: spelt(frame.start), end: spelt(frame.end) };
    return copy(window, { over: { ...window.over, orderBy, frame: measured } });
  },
});
