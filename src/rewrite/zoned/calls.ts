// The functions and casts that compute with an instant, and do not merely pass it on.
import { call, copy, integer } from '#ir/build';
import { CSV_FUNCTIONS } from '#ir/catalogue/csv';
import { JSON_FUNCTIONS } from '#ir/catalogue/json';
import { TIME_FUNCTIONS } from '#ir/catalogue/time';
import { exactValue } from '#ir/inspect';
import { holdsInstants, isNested } from '#ir/nested';
import type { Call, Cast, Expression } from '#ir/target-tree';
import { isFixedUnit, MICROSECONDS, wholeUnits, type TimeField } from '#ir/time';
import { BIGINT, differInInstants, INSTANT, instantType, isInstant, storedAlike } from '#ir/types';
import { isMove } from '#ir/zone-moves';
import type { ZonedType } from '#target';
import { widens } from '../spell/number-types.js';
import { fixedOffsetOf, movedThroughUtc, movedTo } from './moves.js';
import { onUtcClock, withoutInstants } from './moves.js';

const COMPUTING = new Set([
  ...Object.keys({ ...TIME_FUNCTIONS, ...JSON_FUNCTIONS, ...CSV_FUNCTIONS }),
  'sequence',
]);

export function touchesInstant({ type, args }: Call): boolean {
  return holdsInstants(type) || args.some((it) => holdsInstants(it.type));
}

export function zonedCall(node: Call, zoned: ZonedType): Expression {
  if (!COMPUTING.has(node.name) || !touchesInstant(node) || movedThroughUtc(node)) return node;
  return direct(node, zoned) ?? viaUtc(node);
}

function viaUtc(node: Call): Expression {
  const args = node.args.map(onUtcClock);
  const [time] = args;
  const isIdle = time !== undefined && isMove(node) && fixedOffsetOf(node) === 0;
  return movedTo(node.type, isIdle ? time : copy(node, { args, type: withoutInstants(node.type) }));
}

/** Undefined where the target's function for its zoned type does not serve. */
function direct(node: Call, { functions }: ZonedType): Expression | undefined {
  const { name, type, args } = node;
  const [time, ...rest] = args;
  if (name === 'addInterval' || name === 'subtractInterval' || name === 'addUnits') {
    return functions.addUnits && isInstant(type) ? asElapsedTime(node) : undefined;
  }
  if (!(name in functions)) return undefined;
  if (name === 'unitsBetween' && !countsClockUnits(node)) return undefined;
  if (!isMove(node)) {
    return args.every((it) => isInstant(it.type) || it.type.kind === 'integer') ? node : undefined;
  }
  if (fixedOffsetOf(node) !== undefined) return undefined;
  if (time?.type.kind !== 'timestamp' || type.kind !== 'timestamp') return undefined;
  const [given, result] =
    name === 'fromUtc'
      ? [movedTo(INSTANT, time), withoutInstants(type)]
      : [onUtcClock(time), instantType(type)];
  const isReady = given === time && isInstant(result) === isInstant(type);
  return isReady ? node : movedTo(type, copy(node, { args: [given, ...rest], type: result }));
}

const CLOCK_UNITS: readonly TimeField[] = ['hour', 'minute', 'second'];

function countsClockUnits({ field }: Call): boolean {
  return field !== undefined && CLOCK_UNITS.includes(field);
}

/** A shift by so many hours, minutes or seconds. Engines count days on the session's calendar. */
function asElapsedTime(node: Call): Call | undefined {
  const [time, amount] = node.args;
  if (time === undefined || amount === undefined || !isInstant(time.type)) return undefined;
  if (node.name === 'addUnits' && countsClockUnits(node)) return node;
  const { count, unit } =
    node.name === 'addUnits' ? { count: amount, unit: node.field } : unitsOf(amount);
  if (unit === undefined || !isFixedUnit(unit) || count.type.kind !== 'integer') return undefined;
  const field = MICROSECONDS[unit] > MICROSECONDS.hour ? 'hour' : unit;
  if (!CLOCK_UNITS.includes(field)) return undefined;
  const sign = node.name === 'subtractInterval' ? -1n : 1n;
  const args = [time, scaled(count, (sign * MICROSECONDS[unit]) / MICROSECONDS[field])];
  return copy(call('addUnits', args, node.type, node.span), { field });
}

function unitsOf(interval: Expression): { count: Expression; unit?: TimeField } {
  const { type } = interval;
  if (interval.kind === 'call' && interval.name === 'toInterval') {
    return { count: interval.args[0] ?? interval, unit: interval.field };
  }
  const length = exactValue(interval);
  const isDuration = type.kind === 'interval' && type.unit === 'microsecond';
  if (length === undefined || !isDuration) return { count: interval };
  const { count, unit } = wholeUnits(length);
  return { count: integer(count), unit };
}

function scaled(count: Expression, factor: bigint): Expression {
  const known = exactValue(count);
  if (known !== undefined) return integer(known * factor);
  if (factor === 1n) return count;
  return factor === -1n
    ? call('negate', [count], count.type)
    : call('multiply', [count, integer(factor)], BIGINT);
}

export function zonedCast(node: Cast): Expression {
  const { operand, type } = node;
  const from = operand.type;
  if (node.plain || from.kind === 'null' || type.kind === 'unknown') return node;
  if (!holdsInstants(from) && !holdsInstants(type)) return node;
  if (storedAlike(from, type)) return movedTo(type, operand);
  if (widens(from, type) && !differInInstants(from, type)) return node;
  // Nothing tells how to take such a value apart, and the target's cast leaves an instant as it is.
  if (from.kind === 'unknown' && isNested(type)) return node;
  return movedTo(type, copy(node, { operand: onUtcClock(operand), type: withoutInstants(type) }));
}
