// Tumbling, hopping and cumulating windows as Flink's table functions.
import { MILLISECOND_TIME } from '#common/time';
import { timeCall } from '#common/trees';
import { caseWhen, cast, copy, test } from '#ir/build';
import { exactValue, withoutImplicitCast } from '#ir/inspect';
import type { Expression, Select, TimeWindow } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { later } from '#ir/time-shifts';
import type { FixedShape } from '#rewrite/time/fixed-windows';
import { asWindowTable, withoutWidening } from '#rewrite/time/window-tables';
import type { RewriteContext } from '#target';

export function isWholeMilliseconds(length: bigint | undefined): boolean {
  return length !== undefined && length % MICROSECONDS.millisecond === 0n;
}

/** Sessions wait for the pass `one-mode`, which sees the whole query. */
export function nativeTimeWindow(
  select: Select,
  window: TimeWindow,
  context: RewriteContext,
): Select | undefined {
  return windowTableOf(select, window, inMilliseconds(inSameMillisecond(window.time)), context);
}

export function fitsWindowTable(shape: FixedShape): boolean {
  const step =
    shape.kind === 'tumble' ? shape.size : shape.kind === 'hop' ? shape.slide : shape.step;
  // A stream cannot group the windows of a HOP whose slide does not divide its size.
  return [step, shape.offset].every(isWholeMilliseconds) && shape.size % step === 0n;
}

/** `time` takes the place of the window's own. */
export function windowTableOf(
  select: Select,
  window: TimeWindow,
  time: Expression,
  context: RewriteContext,
): Select | undefined {
  const { shape } = window;
  if (shape.kind === 'session' || !fitsWindowTable(shape)) return undefined;
  const offset = shape.offset % (shape.kind === 'hop' ? shape.slide : shape.size);
  return asWindowTable(select, copy(window, { time, shape: { ...shape, offset } }), context);
}

/** The batch planner misreads a time of more than three digits. The cast floors, also before 1970. */
function inMilliseconds(given: Expression): Expression {
  const time = withoutWidening(given);
  if (time.type.kind !== 'timestamp' || time.type.precision <= 3) return time;
  return cast(withoutImplicitCast(time), MILLISECOND_TIME);
}

/** For a microsecond before some time, which no interval can say, a time in the same windows. */
function inSameMillisecond(time: Expression): Expression {
  const [end, length] = time.kind === 'call' && time.name === 'subtractInterval' ? time.args : [];
  if (end === undefined || exactValue(length) !== 1n) return time;
  const isWhole = test('equal', end, timeCall('truncateTime', 'millisecond', [end], end.type));
  return caseWhen(isWhole, later(end, -MICROSECONDS.millisecond), end);
}
