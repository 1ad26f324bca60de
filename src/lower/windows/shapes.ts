// The arguments of time windows: the time, and the lengths that make up a shape.
import { added, call, cast, copy, duration, make, nullLiteral } from '#ir/build';
import type { Expression, WindowShape } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { describeType, INSTANT, isInstant, TIME_INTERVAL, type SqlType } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import { lowerRowValue, type Clause } from '../clause.js';
import { constantInteger, constantValue, holdsPlaceholder, wholePart } from '../constants.js';
import { giveUp, needsValue, refuse, unlessFailed, type Environment } from '../environment.js';
import { coerce, intervalValue } from '../scalar/index.js';
import { MILLISECOND_INSTANT, MILLISECOND_TIMESTAMP } from '../scalar/type-names.js';
import { isPlainCall } from '../syntax-search.js';

export type ShapeKind = WindowShape['kind'];

/** Stands in for a shape whose error has been reported. */
export const FALLBACK_SHAPE: WindowShape = { kind: 'tumble', size: MICROSECONDS.day, offset: 0n };

const CLAUSE = "a time window's arguments";

/** Reports a call that has the wrong number of arguments, or clauses that it cannot take. */
export function hasArguments(
  node: syntax.Call,
  [least, most]: readonly [number, number],
  usage: string,
  env: Environment,
): boolean {
  if (node.args.length >= least && node.args.length <= most && isPlainCall(node)) return true;
  reportArguments(node, usage, env);
  return false;
}

export function reportArguments(node: syntax.Call, usage: string, env: Environment): undefined {
  const name = node.name.text;
  const message = `These are not the arguments that ${name} takes.`;
  env.diagnostics.error('wrong-arguments', node.span, message, `Write ${name}(${usage}).`);
}

/** A BIGINT as a timestamp of that type, where the source takes it as one. */
export function timeFromEpoch(time: Expression, as: SqlType, env: Environment): Expression {
  const { type } = time;
  if (!env.source.time.epochMilliseconds || type.kind !== 'integer' || type.bits !== 64)
    return time;
  return added(copy(call('fromEpoch', [time], as, time.span), { field: 'millisecond' }));
}

export function lowerTime(node: syntax.Expression, clause: Clause): Expression {
  const { env } = clause;
  const time = timeFromEpoch(lowerRowValue(node, clause, CLAUSE), MILLISECOND_INSTANT, env);
  const { kind } = time.type;
  if (kind === 'timestamp') return time;
  if (env.source.time.castsToTimestamp) {
    const isWindow = kind === 'struct' || (kind === 'unknown' && hasWindowName(time));
    if (isWindow) return windowTime(time, env);
    if (kind === 'unknown') return copy(cast(time, INSTANT), { implicit: true });
    if (kind === 'date' || kind === 'string' || kind === 'null') return coerce(time, INSTANT, env);
  }
  if (kind !== 'unknown') {
    const message = `The time of a window must be a timestamp, and this is ${describeType(time.type)}.`;
    env.diagnostics.error('window-time-type', node.span, message, 'Convert it to TIMESTAMP.');
  }
  return time;
}

function hasWindowName(time: Expression): boolean {
  return time.kind === 'column' && /^(session_)?window$/i.test(time.column.name);
}

/** The last instant of a window struct. */
export function windowTime(window: Expression, env: Environment): Expression {
  const { type, span } = window;
  const names = type.kind === 'struct' ? type.fields.map((field) => field.name).join() : '';
  if (type.kind !== 'unknown' && names !== 'start,end') {
    const message = `A time window is needed here, and this is ${describeType(type)}.`;
    const help = 'Pass the column that window() or session_window() made.';
    env.diagnostics.error('not-a-time-window', span, message, help);
  }
  const bound = (type.kind === 'struct' ? type.fields[1]?.type : undefined) ?? INSTANT;
  const end: Expression = make.field({ operand: window, name: 'end', type: bound, span });
  return added(call('subtractInterval', [end, duration(1n)], bound, span));
}

export function boundType(time: Expression, env: Environment): SqlType {
  if (env.source.time.windows === 'bounds') return MILLISECOND_TIMESTAMP;
  return time.type.kind === 'timestamp' ? time.type : INSTANT;
}

/** Of `window_time` and TUMBLE_ROWTIME. Unlike the bounds, they are instants if the time is one. */
export function lastTimeType(time: Expression): SqlType {
  return isInstant(time.type) ? MILLISECOND_INSTANT : MILLISECOND_TIMESTAMP;
}

interface Length {
  readonly value: bigint;
  readonly span: Span;
}

/** A fixed length in microseconds. Reports what is not one. */
function lowerLength(node: syntax.Expression, clause: Clause): Length | undefined {
  const { env } = clause;
  const { span } = node;
  const written = unlessFailed(env, () => lowerRowValue(node, clause, CLAUSE));
  if (written === undefined) return undefined;
  const takesText = env.source.time.windows === 'structs';
  const isInterval = written.type.kind === 'interval';
  const microseconds = takesText ? constantInteger(written) : undefined;
  if (microseconds !== undefined) return { value: microseconds, span };
  const interval = takesText === isInterval ? undefined : (intervalValue(written) ?? written);
  const value = interval?.type.kind === 'interval' ? constantValue(interval) : undefined;
  if (value === undefined) {
    const example = takesText
      ? "a string such as '10 minutes'"
      : "INTERVAL '10' MINUTE or the like";
    const message = 'This is not a length of time that a window can take.';
    if (holdsPlaceholder(written)) needsValue(env, span, "This window's length");
    else env.diagnostics.error('invalid-window-length', span, message, `Write ${example}.`);
    return undefined;
  }
  if (interval?.type.kind === 'interval' && interval.type.unit === 'month') {
    const message = 'A window has a fixed length, so it cannot count months or years.';
    const help = 'Count days, or group by the time truncated to its month.';
    return giveUp(env, 'months-in-window', span, message, help);
  }
  return { value: wholePart(value), span };
}

function lowerPositiveLength(node: syntax.Expression, clause: Clause): Length | undefined {
  const length = lowerLength(node, clause);
  if (length === undefined || length.value > 0n) return length;
  const message = 'This length must be greater than zero.';
  return giveUp(clause.env, 'empty-window', length.span, message, 'Write a positive length.');
}

export interface ShapeArguments {
  readonly size: syntax.Expression;
  /** The slide of a hopping window, or the step of a cumulating one. */
  readonly stride?: syntax.Expression;
  readonly offset?: syntax.Expression;
}

/** A tumbling, hopping or cumulating shape. */
export function lowerFixedShape(
  kind: Exclude<ShapeKind, 'session'>,
  nodes: ShapeArguments,
  clause: Clause,
): WindowShape | undefined {
  const { env } = clause;
  const size = lowerPositiveLength(nodes.size, clause);
  const stride = nodes.stride ? lowerPositiveLength(nodes.stride, clause) : size;
  const offset = nodes.offset ? lowerLength(nodes.offset, clause) : size && { ...size, value: 0n };
  if (size === undefined || stride === undefined || offset === undefined) return undefined;
  if (env.source.time.windows === 'structs') checkSlide(size, stride, offset, env);
  const common = { size: size.value, offset: offset.value };
  if (kind !== 'cumulate') {
    if (stride.value === size.value) return { kind: 'tumble', ...common };
    return { kind: 'hop', slide: stride.value, ...common };
  }
  if (size.value % stride.value === 0n) return { kind, step: stride.value, ...common };
  const message = 'The size of a CUMULATE window must be a whole multiple of its step.';
  return giveUp(env, 'size-not-multiple-of-step', size.span, message, 'The step comes first.');
}

function checkSlide(size: Length, slide: Length, start: Length, env: Environment): void {
  if (slide.value > size.value) {
    const message = 'The slide of a window cannot be longer than its width.';
    const help = 'The width comes first: window(time, width, slide).';
    env.diagnostics.error('slide-above-width', slide.span, message, help);
  }
  if (start.value >= slide.value || -start.value >= slide.value) {
    const message = 'The start of a window must be shorter than its slide.';
    const help = 'Take whole slides off the start: the windows stay the same.';
    env.diagnostics.error('start-not-below-slide', start.span, message, help);
  }
}

/** The gap of a session, as an interval. */
export function lowerGap(node: syntax.Expression, clause: Clause): Expression | undefined {
  const { env } = clause;
  if (env.source.time.windows === 'bounds') {
    const length = lowerPositiveLength(node, clause);
    return length && copy(duration(length.value), { span: length.span });
  }
  const written = unlessFailed(env, () => lowerRowValue(node, clause, CLAUSE));
  return written && unlessFailed(env, () => gapInterval(written, env));
}

/** Turns the duration strings that a gap chooses among into intervals. */
function gapInterval(gap: Expression, env: Environment): Expression {
  const { span } = gap;
  if (gap.type.kind === 'interval') {
    if (gap.type.unit === 'month') {
      refuse(env, 'unsupported-session-gap', span, 'A gap of months or years', 'Count days.');
    }
    return gap;
  }
  if (gap.kind === 'cast' && gap.implicit) return gapInterval(gap.operand, env);
  if (gap.kind === 'literal' && gap.value === null) return nullLiteral(TIME_INTERVAL);
  if (gap.kind === 'case') {
    const arms = gap.arms.map(({ when, then }) => ({ when, then: gapInterval(then, env) }));
    const otherwise = gap.otherwise && gapInterval(gap.otherwise, env);
    return copy(gap, { arms, otherwise, type: TIME_INTERVAL });
  }
  const interval = intervalValue(gap);
  if (interval !== undefined) return gapInterval(copy(interval, { span }), env);
  if (holdsPlaceholder(gap)) {
    needsValue(env, span, "This session's gap");
  } else if (gap.kind === 'literal') {
    const help = "Write a string such as '10 minutes'.";
    env.diagnostics.error('invalid-window-length', span, 'This is not a length of time.', help);
  } else {
    const help = "Choose among strings such as '10 minutes' with CASE.";
    refuse(env, 'unsupported-session-gap', span, 'A gap that is read from the data', help);
  }
  return gap;
}
