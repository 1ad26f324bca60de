// RANGE frames over instants. An engine may count their days and months on its session's calendar.
import { copy } from '#ir/build';
import { exactValue, frameOffsets } from '#ir/inspect';
import { isWithinDay } from '#ir/interval-lengths';
import type { Expression, FrameBound, WindowCall } from '#ir/target-tree';
import { isInstant } from '#ir/types';
import { typed, type RewriteContext, type RewritePass } from '#target';
import { eachNode } from '../rewrite.js';
import { onUtcClock } from './moves.js';

/** Undefined for months, and for a length that is not constant. */
function microsecondsOf(offset: Expression): bigint | undefined {
  const { type } = offset;
  return type.kind === 'interval' && type.unit === 'microsecond' ? exactValue(offset) : undefined;
}

function countsDays(node: WindowCall): boolean {
  const { frame, orderBy } = node.over;
  const isOverInstants = orderBy.some(({ expression }) => isInstant(expression.type));
  return frame.unit === 'range' && isOverInstants && !frameOffsets(frame).every(isWithinDay);
}

function inElapsedTime(node: WindowCall, { target: { zoned } }: RewriteContext): WindowCall {
  const { over } = node;
  const elapsed = typeof zoned === 'object' ? zoned.elapsed : undefined;
  if (
    elapsed === undefined ||
    frameOffsets(over.frame).some((it) => microsecondsOf(it) === undefined)
  ) {
    const orderBy = over.orderBy.map((it) => ({ ...it, expression: onUtcClock(it.expression) }));
    return copy(node, { over: { ...over, orderBy } });
  }
  const bound = (it: FrameBound): FrameBound =>
    'offset' in it && !isWithinDay(it.offset)
      ? { ...it, offset: typed(it.offset.type, elapsed(microsecondsOf(it.offset) ?? 0n)) }
      : it;
  const frame = { ...over.frame, start: bound(over.frame.start), end: bound(over.frame.end) };
  return copy(node, { over: { ...over, frame } });
}

export const zonedFrames: RewritePass = {
  name: 'zoned-frames',
  phase: 'rewrite',
  summary:
    "With `--instants zoned`, a RANGE frame of days or months is measured in hours or in UTC, and not on the calendar of the target's session.",
  ...eachNode({ window: countsDays }, inElapsedTime),
};
