// Where instants have the target's zoned type, only a move turns one into a zoneless time, or back.
import { call, copy, text } from '#ir/build';
import { byParts } from '#ir/by-parts';
import { holdsInstants, partTypes } from '#ir/nested';
import type { Call, Expression } from '#ir/target-tree';
import { arrayType, differInInstants, instantType, isInstant, mapType } from '#ir/types';
import { UNKNOWN, zonelessType, type SqlType } from '#ir/types';
import { isMove, zoneValue } from '#ir/zone-moves';

/** The type, with an instant just where `model` has one. */
function withInstantsOf(model: SqlType, type: SqlType): SqlType {
  const part = (own: SqlType, at: number): SqlType =>
    withInstantsOf(partTypes(model)[at] ?? UNKNOWN, own);
  switch (type.kind) {
    case 'timestamp':
      if (isInstant(model) === isInstant(type)) return type;
      return isInstant(model) ? instantType(type) : zonelessType(type);
    case 'array':
      return arrayType(part(type.element, 0));
    case 'map':
      return mapType(part(type.key, 0), part(type.value, 1));
    case 'struct':
      return { ...type, fields: type.fields.map((it, at) => ({ ...it, type: part(it.type, at) })) };
    default:
      return type;
  }
}

export function withoutInstants(type: SqlType): SqlType {
  return holdsInstants(type) ? withInstantsOf(UNKNOWN, type) : type;
}

/** The value, with its times moved through UTC so that it has an instant where `model` has one. */
export function movedTo(model: SqlType, value: Expression): Expression {
  if (!holdsInstants(model) && !holdsInstants(value.type)) return value;
  const type = withInstantsOf(model, value.type);
  if (!differInInstants(type, value.type)) return value;
  if (value.kind === 'literal') return copy(value, { type });
  if (type.kind === 'timestamp') {
    return call(isInstant(type) ? 'toUtc' : 'fromUtc', [value, text('UTC')], type, value.span);
  }
  const moved = byParts(value, type, (part, to) => movedTo(to, part));
  return copy(moved, { span: value.span });
}

/** Each instant in the value becomes what clocks in UTC show at it. */
export function onUtcClock(value: Expression): Expression {
  return movedTo(UNKNOWN, value);
}

/** The offset of a move's zone, where that is fixed. */
export function fixedOffsetOf({ args }: Call): number | undefined {
  const zone = zoneValue(args[1]);
  return typeof zone === 'number' ? zone : undefined;
}

/** What the node moves, if it is such a move as `movedTo` makes. */
export function movedThroughUtc(node: Expression | undefined): Expression | undefined {
  if (node?.kind !== 'call' || !isMove(node) || fixedOffsetOf(node) !== 0) return undefined;
  const [time] = node.args;
  const isForward = node.name !== 'fromUtc';
  const fits = time && isInstant(node.type) === isForward && isInstant(time.type) !== isForward;
  return fits ? time : undefined;
}
