// Tumbling, hopping and cumulating windows as Flink's table functions.
import { caseWhen, cast, test } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import { exactValue } from '../../../../src/ir/properties.js';
import type { Expression, Select, TimeWindow } from '../../../../src/ir/target-tree.js';
import { MICROSECONDS } from '../../../../src/ir/time.js';
import { later } from '../../../../src/rewrite/time/bounds.js';
import { asWindowTable, withoutWidening } from '../../../../src/rewrite/time/window-tables.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import { MILLISECOND_TIME } from '../../../common/time.js';
import { timeCall } from '../../../common/trees.js';

export function isWholeMilliseconds(length: bigint | undefined): boolean {
  return length !== undefined && length % MICROSECONDS.millisecond === 0n;
}

/** Sessions wait for the pass `one-mode`, which sees the whole query. */
export function nativeTimeWindow(
  select: Select,
  window: TimeWindow,
  context: RewriteContext,
): Select | undefined {
  const { shape } = window;
  if (shape.kind === 'session') return undefined;
  const step =
    shape.kind === 'tumble' ? shape.size : shape.kind === 'hop' ? shape.slide : shape.step;
  // A stream cannot group the windows of a HOP whose slide does not divide its size.
  const fits = [step, shape.offset].every(isWholeMilliseconds) && shape.size % step === 0n;
  if (!fits) return undefined;
  const offset = shape.offset % (shape.kind === 'hop' ? step : shape.size);
  const time = inMilliseconds(inSameMillisecond(window.time));
  return asWindowTable(select, copy(window, { time, shape: { ...shape, offset } }), context);
}

/** The batch planner misreads a time of more than three digits. The cast floors, also before 1970. */
function inMilliseconds(given: Expression): Expression {
  const time = withoutWidening(given);
  if (time.type.kind !== 'timestamp' || time.type.precision <= 3) return time;
  return cast(time.kind === 'cast' && time.implicit ? time.operand : time, MILLISECOND_TIME);
}

/** For a microsecond before some time, which no interval can say, a time in the same windows. */
function inSameMillisecond(time: Expression): Expression {
  const [end, length] = time.kind === 'call' && time.name === 'subtractInterval' ? time.args : [];
  if (end === undefined || exactValue(length) !== 1n) return time;
  const isWhole = test('equal', end, timeCall('truncateTime', 'millisecond', [end], end.type));
  return caseWhen(isWhole, later(end, -MICROSECONDS.millisecond), end);
}
