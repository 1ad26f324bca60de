// What the expansions of every kind of time window share.
import { added, call, copy, isNotNull, text } from '#ir/build';
import { mayBeNull, windowColumns } from '#ir/inspect';
import type { Column, Expression, Grouping, Select, TimeWindow } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { later } from '#ir/time-shifts';
import { zoneName } from '#ir/time-zone';
import { givenTime } from '#ir/zone-moves';
import { typed, type RewriteContext } from '#target';
import { reads } from '../blocks/columns.js';
import { aggregatesIn } from '../blocks/expressions.js';

/** The start of the stretch of this length that holds the window's time. */
export function bucketOf(
  { time, start, zone }: TimeWindow,
  size: bigint,
  offset: bigint,
  context: RewriteContext,
): Expression {
  const isLocalDay = zone !== undefined && size === MICROSECONDS.day && offset === 0n;
  if (isLocalDay) return copy(call('truncateTime', [time], start.type), { field: 'day' });
  return typed(start.type, context.target.bucket(time, size, offset));
}

/** The condition that drops rows with no time, unless there can be none. */
export function hasTime(window: TimeWindow): Expression | undefined {
  return isPresent(givenTime(window));
}

function isPresent(time: Expression): Expression | undefined {
  if (!mayBeNull(time)) return undefined;
  if (time.kind === 'cast' && time.lenient !== true) return isPresent(time.operand);
  const [epoch] = time.kind === 'call' && time.name === 'fromEpoch' ? time.args : [];
  return added(isNotNull(epoch ?? time));
}

/** The value of each of the window's columns. */
export function boundsOf(
  window: TimeWindow,
  start: Expression,
  end: Expression,
): Map<Column, Expression> {
  const bounds = new Map([
    [window.start, start],
    [window.end, end],
  ]);
  const { last, zone } = window;
  if (last === undefined) return bounds;
  const shown = later(end, -MICROSECONDS.millisecond);
  if (zone === undefined) return bounds.set(last, shown);
  return bounds.set(last, call('toUtc', [shown, text(zoneName(zone))], last.type));
}

/** The name for a column that holds one bound. A window table has named it already. */
export function boundName(
  window: TimeWindow,
  bound: 'start' | 'end',
  context: RewriteContext,
): string {
  return window.writtenAs === 'table' ? window[bound].name : context.freshName(`window_${bound}`);
}

export function isKeyOn(element: Grouping, columns: readonly Column[]): boolean {
  if (element.kind !== 'key' || element.expression.kind !== 'column') return false;
  return columns.includes(element.expression.column);
}

/** What the block groups by besides the window. */
export function otherKeys(select: Select, window: TimeWindow): Grouping[] {
  return select.groupBy?.filter((element) => !isKeyOn(element, windowColumns(window))) ?? [];
}

/** Whether the block groups by the window, and reads its bounds only once it has grouped. */
export function groupsByWindow(select: Select, window: TimeWindow): boolean {
  const bounds = windowColumns(window);
  const others = otherKeys(select, window);
  return (
    others.length < (select.groupBy?.length ?? 0) &&
    others.every((element) => element.kind === 'key' && !reads(element.expression, bounds)) &&
    !reads(select.where, bounds) &&
    !aggregatesIn(select).some((aggregate) => reads(aggregate, bounds))
  );
}
