import { assumeType } from '#ir/assume';
import { call, copy, DEFAULT_FRAME, duration, integer, literal } from '#ir/build';
import { decimalText, parseDecimal, powerOfTen, rescale } from '#ir/decimal';
import { floatValue, textValue } from '#ir/inspect';
import { parseFloatText } from '#ir/number-text';
import type { Expression, Frame, FrameBound, SortKey } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import {
  decimalType,
  describeType,
  isNumeric,
  isTemporal,
  TIMESTAMP,
  type SqlType,
} from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import { lowerRowValue, newClause } from '../clause.js';
import { constantValue, difference, holdsPlaceholder, opposite, wholePart } from '../constants.js';
import type { Exact } from '../constants.js';
import { giveUp, needsValue, unlessFailed, type Environment } from '../environment.js';
import { MILLISECOND_TIMESTAMP } from '../scalar/type-names.js';
import { timeFromEpoch } from './shapes.js';

const BOUND_KINDS = {
  'unbounded-preceding': 'unboundedPreceding',
  'current-row': 'currentRow',
  'unbounded-following': 'unboundedFollowing',
} as const;

const BOUND_ORDER = ['unboundedPreceding', 'preceding', 'currentRow', 'following'];

/** The frame, and the sort keys as its offsets need them. */
export function lowerFrame(
  node: syntax.Frame,
  keys: readonly SortKey[],
  env: Environment,
): { frame: Frame; orderBy: readonly SortKey[] } {
  const { unit, span } = node;
  const failed = { frame: { ...DEFAULT_FRAME, span }, orderBy: keys };
  const bounds = unlessFailed(env, () => [readBound(node.start, env), readBound(node.end, env)]);
  const [first, last] = bounds ?? [];
  if (first === undefined || last === undefined) return failed;
  const offsets = [first, last].flatMap((bound) => ('offset' in bound ? [bound.offset] : []));

  const isWhole = first.kind === 'unboundedPreceding' && last.kind === 'unboundedFollowing';
  if (unit === 'range' && keys.length === 0 && !isWhole) {
    const help = 'Add an ORDER BY, or leave the frame out.';
    env.diagnostics.error('range-without-order', span, 'A RANGE frame needs an ORDER BY.', help);
    return failed;
  }
  if (unit === 'range' && keys.length > 1 && offsets.length > 0) {
    const message = `A RANGE frame with an offset needs one sort key, and this has ${keys.length}.`;
    env.diagnostics.error('range-over-several-keys', span, message, 'Keep one key, or use ROWS.');
    return failed;
  }

  const countsTime = unit === 'range' && offsets.some(({ type }) => type.kind === 'interval');
  const orderBy = countsTime
    ? keys.map((key) => ({ ...key, expression: timeOfKey(key.expression, offsets, env) }))
    : keys;
  const key = unit === 'range' ? orderBy[0]?.expression : undefined;
  const [start, end] = [normalise(first, 'start', key, env), normalise(last, 'end', key, env)];
  if (start === undefined || end === undefined) return failed;
  if (mixesUnits(start, end)) {
    const message = 'One bound of this frame counts months, and the other days or less.';
    const help = 'Give both in the same kind of unit.';
    env.diagnostics.error('frame-offset-type', span, message, help);
    return failed;
  }
  const frame = { unit, start, end, span };
  checkBoundOrder(frame, span, env);
  return { frame, orderBy };
}

/** Few engines take an interval as the key of a frame, so it is counted from 1970. */
function timeOfKey(key: Expression, offsets: readonly Expression[], env: Environment): Expression {
  const { type } = key;
  // A frame over a count of milliseconds is the same in every zone.
  if (type.kind !== 'interval') return timeFromEpoch(key, MILLISECOND_TIMESTAMP, env);
  const fits = offsets.every((it) => it.type.kind === 'interval' && it.type.unit === type.unit);
  return fits ? call('addInterval', [literal(0n, TIMESTAMP), key], TIMESTAMP, key.span) : key;
}

function mixesUnits(start: FrameBound, end: FrameBound): boolean {
  if (!('offset' in start) || !('offset' in end)) return false;
  const [a, b] = [start.offset.type, end.offset.type];
  return a.kind === 'interval' && b.kind === 'interval' && a.unit !== b.unit;
}

function readBound(node: syntax.FrameBound | undefined, env: Environment): FrameBound {
  if (node === undefined) return { kind: 'currentRow' };
  if (!('offset' in node)) return { kind: BOUND_KINDS[node.kind] };
  if (node.offset.kind === 'column' && node.offset.parts[0].parts === undefined) {
    reportNotConstant(node.offset.span, env);
    return { kind: 'currentRow' };
  }
  return { kind: node.kind, offset: lowerRowValue(node.offset, newClause(env), 'a frame') };
}

function reportNotConstant(span: Span, env: Environment): void {
  const message = "A frame's offset must be a constant number or interval.";
  env.diagnostics.error('frame-offset-not-constant', span, message, 'Write it as a literal.');
}

/** `key` is the sort key of a RANGE frame, and absent under ROWS. */
function normalise(
  bound: FrameBound,
  side: 'start' | 'end',
  key: Expression | undefined,
  env: Environment,
): FrameBound | undefined {
  if (!('offset' in bound)) return bound;
  const written = bound.offset;
  const { span } = written;
  // What a distance between other keys means, or how a target says it, depends on its value.
  const isWhole = key === undefined || key.type.kind === 'integer' || key.type.kind === 'unknown';
  if (written.kind === 'placeholder' && isWhole) {
    if (key?.type.kind === 'unknown') assumeType(env.diagnostics, key, 'an integer');
    return bound;
  }
  const value = constantValue(written) ?? parseDecimal(textValue(written) ?? '');
  if (value === undefined && key?.type.kind === 'float' && isEndless(written)) {
    const message = 'Assumed that no sort key is infinite or NaN, as this offset is infinite.';
    env.diagnostics.warning('assumed-finite', span, message, 'Write UNBOUNDED.');
    return { kind: bound.kind, offset: literal(Infinity, key.type, span) };
  }
  if (value === undefined && textValue(written) !== undefined) {
    const message = 'Cannot translate an offset whose text is not a finite number.';
    return giveUp(env, 'frame-offset-type', span, message, 'Write a number, or UNBOUNDED.');
  }
  if (value === undefined) {
    if (holdsPlaceholder(written)) needsValue(env, span, 'This offset');
    else reportNotConstant(span, env);
    return undefined;
  }
  const isNegative = value.digits < 0n;
  if (isNegative && !env.source.frames.negativeOffsets) {
    const help = 'Drop the sign, and swap PRECEDING and FOLLOWING.';
    env.diagnostics.error('negative-frame-offset', span, 'An offset cannot be negative.', help);
  }
  const size = isNegative ? opposite(value) : value;
  const kind = (bound.kind === 'preceding') !== isNegative ? 'preceding' : 'following';
  const isFarSide = (kind === 'preceding') === (side === 'start');
  const offset = key
    ? rangeOffset(written, inStepsOf(key.type, size, isFarSide, env), key, env)
    : rowsOffset(written, size, env);
  return offset && { kind, offset: copy(offset, { span }) };
}

function isEndless(offset: Expression): boolean {
  return (floatValue(offset) ?? parseFloatText(textValue(offset) ?? '', 64)) === Infinity;
}

function rowsOffset(written: Expression, size: Exact, env: Environment): Expression | undefined {
  if (written.type.kind === 'integer') {
    if (size.digits < 2n ** 63n) return integer(size.digits);
    const message = 'No frame can count this many rows.';
    return giveUp(env, 'frame-offset-type', written.span, message, 'Write UNBOUNDED.');
  }
  const message = `ROWS counts whole rows, and this offset is ${describeType(written.type)}.`;
  const help = 'Write a whole number, or use RANGE.';
  return giveUp(env, 'frame-offset-type', written.span, message, help);
}

/**
 * Drops the digits that an exact key does not have: as a cast does, or else so that the frame keeps
 * the same rows, which rounds a bound that reaches outwards down and any other up.
 */
function inStepsOf(type: SqlType, size: Exact, reachesOut: boolean, env: Environment): Exact {
  if (type.kind !== 'integer' && type.kind !== 'decimal') return size;
  const scale = type.kind === 'decimal' ? Math.min(size.scale, type.scale) : 0;
  const { castsOffsets } = env.source.frames;
  if (castsOffsets && type.kind === 'decimal') {
    return { digits: rescale(size.digits, size.scale, scale), scale };
  }
  const step = powerOfTen(size.scale - scale);
  return { digits: (size.digits + (castsOffsets || reachesOut ? 0n : step - 1n)) / step, scale };
}

function rangeOffset(
  written: Expression,
  size: Exact,
  key: Expression,
  env: Environment,
): Expression | undefined {
  const { type } = key;
  const countsDays = env.source.frames.numbersCountDays && written.type.kind === 'integer';
  if (type.kind === 'unknown') return offsetForUnknownKey(written, size, key, countsDays, env);
  if (written.type.kind === 'interval') {
    const length = wholePart(size);
    const splitsDays = written.type.unit === 'microsecond' && length % MICROSECONDS.day !== 0n;
    const fits = type.kind === 'date' ? !splitsDays : type.kind === 'timestamp';
    if (fits) return literal(length, written.type);
  } else if (type.kind === 'integer' || type.kind === 'null') {
    return integer(wholePart(size));
  } else if (type.kind === 'decimal') {
    return decimalLiteral(size);
  } else if (type.kind === 'float') {
    const value = Number(decimalText(size.digits, size.scale));
    return literal(type.bits === 32 ? Math.fround(value) : value, type);
  } else if (type.kind === 'date' && countsDays) {
    return duration(size.digits * MICROSECONDS.day);
  }
  const message = `This offset does not fit a sort key of type ${describeType(type)}.`;
  return giveUp(env, 'frame-offset-type', written.span, message, offsetHelp(key));
}

function offsetHelp({ type }: Expression): string {
  if (type.kind === 'date') return 'Use whole days or months, or cast the key to TIMESTAMP.';
  if (isTemporal(type)) return "Use an interval, such as INTERVAL '10' MINUTE.";
  return isNumeric(type) ? 'Use a number.' : 'Order by a number or a time, or use ROWS.';
}

function offsetForUnknownKey(
  written: Expression,
  size: Exact,
  key: Expression,
  countsDays: boolean,
  env: Environment,
): Expression {
  if (written.type.kind === 'interval') return literal(wholePart(size), written.type);
  if (size.digits % powerOfTen(size.scale) !== 0n) {
    assumeType(env.diagnostics, key, `a number with at least ${size.scale} decimal places`);
    return decimalLiteral(size);
  }
  if (countsDays) assumeType(env.diagnostics, key, 'a number, and not a date');
  return integer(wholePart(size));
}

function decimalLiteral({ digits, scale }: Exact): Expression {
  return literal(digits, decimalType(Math.max(String(digits).length, scale), scale));
}

function checkBoundOrder({ start, end }: Frame, span: Span, env: Environment): void {
  if (start.kind === 'unboundedFollowing' || end.kind === 'unboundedPreceding') {
    const message = 'A frame cannot start at UNBOUNDED FOLLOWING or end at UNBOUNDED PRECEDING.';
    env.diagnostics.error('invalid-frame-bound', span, message, 'Put the earlier bound first.');
    return;
  }
  const isReversed =
    env.source.frames.rejectsReversed === 'offsets'
      ? hasReversedOffsets(start, end)
      : end.kind !== 'unboundedFollowing' &&
        BOUND_ORDER.indexOf(start.kind) > BOUND_ORDER.indexOf(end.kind);
  if (isReversed) {
    const message = 'This frame ends before it starts.';
    env.diagnostics.error('reversed-frame', span, message, 'Put the earlier bound first.');
  }
}

function hasReversedOffsets(start: FrameBound, end: FrameBound): boolean {
  if (!('offset' in start) || !('offset' in end)) return false;
  const [from, to] = [start, end].map(({ kind, offset }) => {
    const size = constantValue(offset);
    return size && (kind === 'preceding' ? opposite(size) : size);
  });
  return from !== undefined && to !== undefined && difference(from, to).digits > 0n;
}
