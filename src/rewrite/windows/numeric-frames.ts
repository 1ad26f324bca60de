// RANGE frames over whole numbers, for targets that cannot measure time or decimals exactly.
import { call, cast, integer, literal } from '../../ir/build.js';
import { powerOfTen, rescale } from '../../ir/decimal.js';
import { copy } from '../../ir/nodes.js';
import { exactValue } from '../../ir/properties.js';
import type { Expression, FrameBound, Node, WindowCall } from '../../ir/target-tree.js';
import { MICROSECONDS } from '../../ir/time.js';
import { transformExpressions } from '../../ir/traverse.js';
import { BIGINT, DATE, decimalType, TIMESTAMP, type SqlType } from '../../ir/types.js';
import type { Feature } from '../../target/features.js';
import { rewriteOf, type Rewrite } from '../rewrite.js';

function offsetsOf({ over: { frame } }: WindowCall): Expression[] {
  if (frame.unit !== 'range') return [];
  return [frame.start, frame.end].flatMap((bound) => ('offset' in bound ? [bound.offset] : []));
}

function hasOffsetOf(node: Node, isOfType: (type: SqlType) => boolean): node is WindowCall {
  return node.kind === 'window' && offsetsOf(node).some(({ type }) => isOfType(type));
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

function isDuration(type: SqlType): boolean {
  return type.kind === 'interval' && type.unit === 'microsecond';
}

/** The same frame over days, milliseconds or microseconds since 1970, where it has one. */
export function overEpoch(window: WindowCall): WindowCall {
  const offsets = offsetsOf(window);
  const key = window.over.orderBy[0]?.expression;
  const isKnown = offsets.every((it) => isDuration(it.type) && it.kind === 'literal');
  if (key === undefined || !isKnown) return window;
  const { type } = key;
  const fits = (unit: bigint): boolean =>
    offsets.every((it) => (exactValue(it) ?? 0n) % unit === 0n);
  const inUnits = (unit: bigint) => (offset: Expression) => (exactValue(offset) ?? 0n) / unit;
  if (type.kind === 'date' && fits(MICROSECONDS.day)) {
    return measured(
      window,
      call('daysBetween', [key, literal(0n, DATE)], BIGINT),
      inUnits(MICROSECONDS.day),
    );
  }
  const isCoarse =
    type.kind === 'timestamp' && type.precision <= 3 && fits(MICROSECONDS.millisecond);
  const field = isCoarse ? 'millisecond' : 'microsecond';
  const time = type.kind === 'timestamp' ? key : cast(key, TIMESTAMP);
  return measured(
    window,
    copy(call('toEpoch', [time], BIGINT), { field }),
    inUnits(MICROSECONDS[field]),
  );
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

function rewriteFor(
  feature: Feature,
  summary: string,
  isOfType: (type: SqlType) => boolean,
  change: (window: WindowCall) => WindowCall,
): Rewrite {
  return rewriteOf(feature, {
    summary,
    occursIn: { window: (node) => hasOffsetOf(node, isOfType) },
    apply: (query) =>
      transformExpressions(query, (node) => (hasOffsetOf(node, isOfType) ? change(node) : node)),
  });
}

export const intervalFrame = rewriteFor(
  'intervalFrame',
  'Sorts by the time as a whole number, and measures the frame in that unit.',
  isDuration,
  overEpoch,
);
export const decimalFrame = rewriteFor(
  'decimalFrame',
  'Scales the key and the offsets to whole numbers.',
  ({ kind }) => kind === 'decimal',
  overDigits,
);
