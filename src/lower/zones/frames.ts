// RANGE frames and sessions over instants, whose days and months are the session's.
import { copy } from '#ir/build';
import { hasOneOffset } from '#ir/zone-days';
import { exactValue } from '#ir/inspect';
import type { TimeWindow, WindowCall } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { isInstant } from '#ir/types';
import type { TypingContext } from '../scalar/context.js';
import { afterInterval } from './arithmetic.js';
import { onClock } from './moves.js';

export function frameInZone(node: WindowCall, { rules, zone }: TypingContext): WindowCall {
  const { over } = node;
  const { frame } = over;
  const [key] = over.orderBy;
  const isOverInstant = frame.unit === 'range' && key && isInstant(key.expression.type);
  if (!isOverInstant || !rules.time.addsLocalDays || frame.zone !== undefined) return node;
  const offsets = [frame.start, frame.end].flatMap((it) => ('offset' in it ? [it.offset] : []));
  const hasMonths = offsets.some(({ type }) => type.kind === 'interval' && type.unit === 'month');
  if (!hasMonths && offsets.every((it) => (exactValue(it) ?? 0n) < MICROSECONDS.day)) return node;
  if (!hasOneOffset(zone)) return copy(node, { over: { ...over, frame: { ...frame, zone } } });
  if (!hasMonths) return node;
  // Clocks that never change keep the order of the rows.
  const orderBy = [{ ...key, expression: onClock(key.expression, zone) }];
  return copy(node, { over: { ...over, orderBy, name: undefined } });
}

export function sessionInZone(node: TimeWindow, context: TypingContext): TimeWindow {
  const { shape, time } = node;
  if (shape.kind !== 'session' || shape.until !== undefined || !isInstant(time.type)) return node;
  const until = context.rules.time.addsLocalDays && afterInterval(time, shape.gap, 1, context);
  return until ? copy(node, { shape: { ...shape, until } }) : node;
}
