// RANGE frames over instants, whose days and months are the session's.
import { copy } from '#ir/build';
import { readsFrame } from '#ir/catalogue/index';
import { frameOffsets } from '#ir/inspect';
import { isWholeDays, isWithinDay } from '#ir/interval-lengths';
import type { WindowCall } from '#ir/source-tree';
import { zoneName } from '#ir/time-zone';
import { isInstant, isMonthInterval } from '#ir/types';
import { hasOneOffset } from '#ir/zone-days';
import { onClock } from '#ir/zone-moves';
import type { ZoneContext } from './context.js';
import { isSteadyMidnight } from './day-starts.js';

export function frameInZone(node: WindowCall, context: ZoneContext): WindowCall {
  const { rules, zone } = context;
  const { over } = node;
  const { frame } = over;
  const [key] = over.orderBy;
  const isOverInstant = frame.unit === 'range' && key && isInstant(key.expression.type);
  if (!isOverInstant || !rules.time.addsLocalDays || frame.zone !== undefined) return node;
  const offsets = frameOffsets(frame);
  if (offsets.every(isWithinDay)) return node;
  const hasMonths = offsets.some(({ type }) => isMonthInterval(type));
  if (hasOneOffset(zone) && !hasMonths) return node;
  const isDaily = offsets.every(isWholeDays) && isSteadyMidnight(key.expression, context);
  if (!isDaily && !hasOneOffset(zone)) {
    noteHeldBounds(node, context);
    return copy(node, { over: { ...over, frame: { ...frame, zone } } });
  }
  // The clocks show these times in their order, and none of them twice.
  const orderBy = [{ ...key, expression: onClock(key.expression, zone) }];
  return copy(node, { over: { ...over, orderBy, name: undefined } });
}

/** The source's bound is the furthest of any row so far, and no frame in SQL can say that. */
function noteHeldBounds(node: WindowCall, { diagnostics, rules, zone }: ZoneContext): void {
  if (!readsFrame(node.name)) return;
  diagnostics.note(
    'frame-at-clock-change',
    node.span,
    `Where a row or its frame's bound lies at a clock change of ${zoneName(zone)}, ${rules.engine} may keep the bound of an earlier row. Here each row has its own, so such a frame can differ by the rows of that hour.`,
    'Order by to_date(...) for whole days, or by unix_timestamp(...) for elapsed seconds. Both give the same rows everywhere.',
  );
}
