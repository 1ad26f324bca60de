import { nodePass } from '#common/passes/forms';
import { copy, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { FrameBound, WindowCall } from '#ir/target-tree';
import { wholeUnits } from '#ir/time';
import { form } from '#target';

function measuresTime({ over: { frame } }: WindowCall): boolean {
  return [frame.start, frame.end].some(
    (it) => 'offset' in it && it.offset.type.kind === 'interval',
  );
}

export const frameIntervals = nodePass({
  name: 'frame-intervals',
  summary:
    'An interval is a plain number elsewhere, but in a frame it is written as an INTERVAL, and one of no length as CURRENT ROW.',
  occursIn: { window: measuresTime },
  change(window) {
    const spell = (bound: FrameBound): FrameBound => {
      if (!('offset' in bound) || bound.offset.type.kind !== 'interval') return bound;
      const length = exactValue(bound.offset);
      if (length === undefined) return bound;
      if (length === 0n) return { kind: 'currentRow' };
      const isMonths = bound.offset.type.unit === 'month';
      const { count, unit } = isMonths ? { count: length, unit: 'month' } : wholeUnits(length);
      const words = `${count} ${unit}${count === 1n ? '' : 's'}`;
      return { ...bound, offset: form`INTERVAL ${text(words)}` };
    };
    const { frame } = window.over;
    const spelled = { ...frame, start: spell(frame.start), end: spell(frame.end) };
    return copy(window, { over: { ...window.over, frame: spelled } });
  },
});
