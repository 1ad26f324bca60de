// RANGE frames of months, for targets that measure only fixed lengths. So many months before a date
// are one of a few numbers of days, so each row picks among the frames of those lengths.
import { call, cast, copy, duration, integer, makeTarget } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression, FrameBound, WindowCall } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { DATE, INT } from '#ir/types';
import { eachNode, rewriteOf } from '../rewrite.js';
import { possibleDays } from './move-lengths.js';

const SIDES = ['start', 'end'] as const;

function monthsOf(bound: FrameBound): Expression | undefined {
  const offset = 'offset' in bound ? bound.offset : undefined;
  return offset?.type.kind === 'interval' && offset.type.unit === 'month' ? offset : undefined;
}

function hasMonthFrame(node: WindowCall): boolean {
  return SIDES.some((side) => monthsOf(node.over.frame[side]));
}

export const monthFrame = rewriteOf('monthFrame', {
  summary: 'Picks, for each row, among frames of the possible numbers of days.',
  ...eachNode({ window: hasMonthFrame }, inDays),
});

function inDays(window: WindowCall): Expression {
  const { over, type, span } = window;
  const side = SIDES.find((it) => monthsOf(over.frame[it]));
  const bound = side && over.frame[side];
  const offset = bound && monthsOf(bound);
  const months = exactValue(offset);
  const [key] = over.orderBy;
  if (!side || !bound || !offset || months === undefined || key === undefined) return window;

  const goesBack = (bound.kind === 'preceding') !== key.descending;
  const day = key.expression.type.kind === 'date' ? key.expression : cast(key.expression, DATE);
  const edge = call(goesBack ? 'subtractInterval' : 'addInterval', [day, offset], DATE);
  const count = goesBack ? -Number(months) : Number(months);
  const arms = possibleDays({ unit: 'month', count }).map((days) => {
    const fixed = { ...bound, offset: duration(BigInt(days) * MICROSECONDS.day) };
    const frame = { ...over.frame, [side]: fixed };
    const then = inDays(copy(window, { over: { ...over, frame, name: undefined } }));
    return { when: integer(days), then };
  });
  // The last frame also serves the rows with no time, for which all are the same.
  const otherwise = arms.pop()?.then ?? window;
  const operand = call('daysBetween', goesBack ? [day, edge] : [edge, day], INT);
  return arms.length === 0 ? otherwise : makeTarget.case({ operand, arms, otherwise, type, span });
}
