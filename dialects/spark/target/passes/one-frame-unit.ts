import { nodePass } from '#common/passes/forms';
import { copy } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { MICROSECONDS, wholeUnits } from '#ir/time';
import { spelledInterval } from '../literals.js';

export const oneFrameUnit = nodePass({
  name: 'one-frame-unit',
  summary: 'Both bounds of a frame must have one unit in Spark, so they get the finer one.',
  occursIn: {
    window: ({ over: { frame } }) =>
      frame.unit === 'range' && 'offset' in frame.start && 'offset' in frame.end,
  },
  change(node) {
    const { frame } = node.over;
    const { start, end } = frame;
    if (!('offset' in start && 'offset' in end) || start.offset.type.kind !== 'interval')
      return node;
    const [from, to] = [exactValue(start.offset), exactValue(end.offset)];
    if (!from || !to) return node;
    const finest = [from, to]
      .map((length) => wholeUnits(length).unit)
      .reduce((a, b) => (MICROSECONDS[a] < MICROSECONDS[b] ? a : b));
    const [unit, size] =
      start.offset.type.unit === 'month' ? ['month', 1n] : [finest, MICROSECONDS[finest]];
    const offset = (length: bigint): Expression => spelledInterval(length / size, unit);
    const bounds = {
      start: { ...start, offset: offset(from) },
      end: { ...end, offset: offset(to) },
    };
    return copy(node, { over: { ...node.over, frame: { ...frame, ...bounds } } });
  },
});
