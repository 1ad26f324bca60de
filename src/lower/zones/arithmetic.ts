// Adding to an instant, where a day is as long as the session's clocks make it.
import { copy } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { isInstant, zonelessType } from '#ir/types';
import type { TypingContext } from '../scalar/context.js';
import { offClock, onClock } from './moves.js';

export function shiftInZone(node: Call, { rules, zone }: TypingContext): Expression {
  const { type, args } = node;
  if (!isInstant(type) || !rules.time.addsLocalDays || isWithinDay(args[1])) return node;
  const local = args.map((it) => onClock(it, zone));
  return offClock(copy(node, { args: local, type: zonelessType(type) }), zone);
}

function isWithinDay(amount: Expression | undefined): boolean {
  if (amount?.type.kind !== 'interval' || amount.type.unit === 'month') return false;
  const length = exactValue(amount);
  return length !== undefined && length < MICROSECONDS.day && length > -MICROSECONDS.day;
}
