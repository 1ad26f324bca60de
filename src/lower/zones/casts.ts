// Casts to and from an instant, which go by way of the session's clocks.
import { copy } from '#ir/build';
import type { Cast, Expression } from '#ir/source-tree';
import { isInstant, isTemporal, storedAlike, zonelessType } from '#ir/types';
import type { TypingContext } from '../scalar/context.js';
import { offClock, onClock } from './moves.js';

export function castInZone(node: Cast, { zone }: TypingContext): Expression {
  const { operand, type } = node;
  if (isInstant(operand.type) === isInstant(type)) return node;
  if (!isInstant(type)) return unlessAlike(copy(node, { operand: onClock(operand, zone) }));
  if (!isTemporal(operand.type) && operand.type.kind !== 'string') return node;
  return offClock(unlessAlike(copy(node, { type: zonelessType(type) })), zone);
}

function unlessAlike(node: Cast): Expression {
  return storedAlike(node.operand.type, node.type) ? node.operand : node;
}
