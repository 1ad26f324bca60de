// RANGE frames over whole numbers, for targets that cannot measure time or decimals exactly.
import { call, cast, copy, integer, literal } from '#ir/build';
import { powerOfTen, rescale } from '#ir/decimal';
import { exactValue, frameOffsets } from '#ir/inspect';
import type { Expression, FrameBound, WindowCall } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { BIGINT, DATE, decimalType, TIMESTAMP } from '#ir/types';
import { eachNode, rewriteOf } from '../rewrite.js';

function offsetsOf({ over: { frame } }: WindowCall): Expression[] {
  return frame.unit === 'range' ? frameOffsets(frame) : [];
}

function measured(
  window: WindowCall,
  key: Expression,
  length: (offset: Expression) => bigint,
): WindowCall {
  const { over } = window;
  const bound = (it: FrameBound): FrameBound =>
    'offset' in it ? { ...it, offset: integer(length(it.offset)) } : it;
  const frame = { ...over.frame, start: bound(over.frame.start), end: bound(over.frame.end) };
  const orderBy = over.orderBy.map((it) => ({ ...it, expression: key }));
  return copy(window, { over: { ...over, orderBy, frame } });
}

function isDuration({ type }: Expression): boolean {
  return type.kind === 'interval' && type.unit === 'microsecond';
}

function isDecimal({ type }: Expression): boolean {
  return type.kind === 'decimal';
}

/** The same frame over days, milliseconds or microseconds since 1970, where it has one. */
export function overEpoch(window: WindowCall): WindowCall {
  const offsets = offsetsOf(window);
  const key = window.over.orderBy[0]?.expression;
  const isKnown = offsets.every((it) => isDuration(it) && it.kind === 'literal');
  if (key === undefined || !isKnown) return window;
  const { type } = key;
  const fits = (unit: bigint): boolean =>
    offsets.every((it) => (exactValue(it) ?? 0n) % unit === 0n);
  const inUnits = (unit: bigint) => (offset: Expression) => (exactValue(offset) ?? 0n) / unit;
  if (type.kind === 'date' && fits(MICROSECONDS.day)) {
    const days = call('daysBetween', [key, literal(0n, DATE)], BIGINT);
    return measured(window, days, inUnits(MICROSECONDS.day));
  }
  const isCoarse =
    type.kind === 'timestamp' && type.precision <= 3 && fits(MICROSECONDS.millisecond);
  const field = isCoarse ? 'millisecond' : 'microsecond';
  const time = type.kind === 'timestamp' ? key : cast(key, TIMESTAMP);
  const epoch = copy(call('toEpoch', [time], BIGINT), { field });
  return measured(window, epoch, inUnits(MICROSECONDS[field]));
}

function overDigits(window: WindowCall): WindowCall {
  const offsets = offsetsOf(window);
  const key = window.over.orderBy[0]?.expression;
  if (key === undefined || offsets.some(({ kind }) => kind !== 'literal')) return window;
  const scaleOf = ({ type }: Expression): number => (type.kind === 'decimal' ? type.scale : 0);
  const scale = Math.max(...[key, ...offsets].map(scaleOf));
  const factor = literal(powerOfTen(scale), decimalType(scale + 1, 0));
  const shifted = call('multiply', [key, factor], decimalType(38, scaleOf(key)));
  const digits = cast(call('round', [shifted, integer(0)], decimalType(38, 0)), BIGINT);
  return measured(window, digits, (offset) =>
    rescale(exactValue(offset) ?? 0n, scaleOf(offset), scale),
  );
}

export const intervalFrame = rewriteOf('intervalFrame', {
  summary: 'Sorts by the time as a whole number, and measures the frame in that unit.',
  ...eachNode({ window: (node) => offsetsOf(node).some(isDuration) }, overEpoch),
});

export const decimalFrame = rewriteOf('decimalFrame', {
  summary: 'Scales the key and the offsets to whole numbers.',
  ...eachNode({ window: (node) => offsetsOf(node).some(isDecimal) }, overDigits),
});
