// Casts to and from an instant, which go by way of the session's clocks.
import { copy, literal } from '#ir/build';
import { byParts } from '#ir/by-parts';
import { exactValue } from '#ir/inspect';
import { holdsInstants, isNested, partTypes } from '#ir/nested';
import type { Cast, Expression, SqlType } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { isInstant, isTemporal, sameType, storedAlike, UNKNOWN, zonelessType } from '#ir/types';
import { lastOffClock, offClock, onClock } from '#ir/zone-moves';
import { onClocks } from '#ir/zone-text';
import type { ZoneContext } from './context.js';
import { textAsInstant } from './text.js';

export function castInZone(node: Cast, context: ZoneContext): Expression {
  const { operand, type } = node;
  const { zone } = context;
  if (isNested(operand.type)) return nestedInZone(node, context);
  if (isInstant(operand.type) === isInstant(type)) return node;
  if (!isInstant(type)) return unlessAlike(copy(node, { operand: onClock(operand, zone) }));
  if (operand.type.kind === 'string') return textAsInstant(node, type, context);
  if (!isTemporal(operand.type)) return node;
  const move = type.takesLastRound ? lastOffClock : offClock;
  const days = operand.type.kind === 'date' ? exactValue(operand) : undefined;
  if (days !== undefined)
    return move(literal(days * MICROSECONDS.day, zonelessType(type), node.span), zone);
  return move(unlessAlike(copy(node, { type: zonelessType(type) })), zone);
}

function unlessAlike(node: Cast): Expression {
  return storedAlike(node.operand.type, node.type) ? node.operand : node;
}

function nestedInZone(node: Cast, context: ZoneContext): Expression {
  const { operand, type, span } = node;
  const convert = (part: Expression, to: SqlType): Expression =>
    sameType(part.type, to) ? part : castInZone(copy(node, { operand: part, type: to }), context);
  if (type.kind === 'string') return copy(node, { operand: onClocks(operand, context.zone) });
  const isMoved = type.kind === operand.type.kind && crossesClocks(operand.type, type);
  return isMoved ? copy(byParts(operand, type, convert), { span }) : node;
}

/** Whether some part becomes an instant, or ceases to be one. */
function crossesClocks(from: SqlType, to: SqlType): boolean {
  if (from.kind === 'null' || from.kind === 'unknown') return false;
  if (!isNested(from) || !isNested(to)) return holdsInstants(from) !== isInstant(to);
  const targets = partTypes(to);
  return partTypes(from).some((part, index) => crossesClocks(part, targets[index] ?? UNKNOWN));
}
