// The time window that a query block names in its GROUP BY or its select list.
import {
  call,
  caseWhen,
  copy,
  duration,
  isNotNull,
  make,
  reference,
  writtenReference,
} from '#ir/build';
import { newColumn, type Column } from '#ir/column';
import { groupingKeys, hasGroupingSets, sameExpression } from '#ir/inspect';
import type { Expression, Relation, Select, SqlType, WindowShape } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { transformExpressions } from '#ir/traverse';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import { lowerValue, type Clause } from '../clause.js';
import { refuse, type Environment } from '../environment.js';
import { oneRow } from '../from/relations.js';
import { widen } from '../scalar/conversion.js';
import { invalid } from '../scalar/index.js';
import { readsAny } from '../scalar/nodes.js';
import { reject } from '../scalar/report.js';
import { MILLISECOND_INSTANT } from '../scalar/type-names.js';
import { builtInName, findCalls } from '../syntax-search.js';
import {
  boundType,
  FALLBACK_SHAPE,
  hasArguments,
  lastTimeType,
  lowerFixedShape,
  lowerGap,
  lowerTime,
  windowTime,
} from './shapes.js';

interface Form {
  readonly usage: string;
  readonly arity: readonly [number, number];
  /** `lengths` are the arguments after the time. */
  shape(lengths: Lengths, clause: Clause): WindowShape | undefined;
}

type Lengths = readonly [syntax.Expression, ...syntax.Expression[]];

const SESSION: Form = {
  usage: 'time, gap',
  arity: [2, 2],
  shape: ([length], clause) => {
    const gap = lowerGap(length, clause);
    return gap && { kind: 'session', gap, partitionBy: [] };
  },
};

const WINDOW: Form = {
  usage: 'time, width [, slide [, start]]',
  arity: [2, 4],
  shape: ([size, stride, offset], clause) =>
    lowerFixedShape('hop', { size, stride, offset }, clause),
};

const TUMBLE: Form = {
  usage: 'time, size',
  arity: [2, 2],
  shape: ([size], clause) => lowerFixedShape('tumble', { size }, clause),
};

const HOP: Form = {
  usage: 'time, slide, size',
  arity: [3, 3],
  shape: ([stride, size], clause) => size && lowerFixedShape('hop', { size, stride }, clause),
};

const FORMS = {
  structs: new Map(Object.entries({ window: WINDOW, session_window: SESSION })),
  bounds: new Map(Object.entries({ tumble: TUMBLE, hop: HOP, session: SESSION })),
};

const BOUND_FUNCTION = /^(tumble|hop|session)_(start|end|rowtime|proctime)$/;

/** What a call says of a window. The shape is absent where an error has been reported. */
interface Definition {
  readonly name: string;
  readonly time: Expression;
  readonly shape?: WindowShape;
  readonly span: Span;
}

export class BlockWindow {
  readonly start: Column;
  readonly end: Column;
  /** The window as one value: a struct of its bounds. */
  readonly value: Expression;
  private readonly definition: Definition;
  private readonly rows: Clause;
  private readonly calls: ReadonlySet<syntax.Call>;

  /** `calls` all name this window. `padded` says that grouping sets can make its bounds NULL. */
  constructor(calls: readonly [syntax.Call, ...syntax.Call[]], rows: Clause, padded: boolean) {
    const [first, ...others] = calls;
    const { env } = rows;
    this.rows = rows;
    this.calls = new Set(calls);
    this.definition = define(builtInName(first), first, rows);
    const prefix = this.definition.name === 'session_window' ? 'session' : 'window';
    const bound = boundType(this.definition.time, env);
    this.start = newColumn(`${prefix}_start`, bound, padded);
    this.end = newColumn(`${prefix}_end`, bound, padded);
    const fields = ['start', 'end'].map((name) => ({ name, type: bound }));
    const type: SqlType = { kind: 'struct', fields, isWindow: true };
    const struct = call('struct', [reference(this.start), reference(this.end)], type);
    this.value = padded ? caseWhen(isNotNull(reference(this.start)), struct) : struct;
    for (const other of others) {
      if (!this.isNamedBy(builtInName(other), other)) reportSecondWindow(other.span, env);
    }
  }

  /** The column `window` or `session_window`. */
  valueNamed(key: string): Expression | undefined {
    const isStruct = this.rows.env.source.time.windows === 'structs';
    return isStruct && key === this.definition.name ? this.value : undefined;
  }

  /** The start and the end, if the expression is the window itself. */
  boundsOf(expression: Expression): [Expression, Expression] | undefined {
    if (!sameExpression(expression, this.value)) return undefined;
    const { span } = expression;
    return [writtenReference(this.start, span), writtenReference(this.end, span)];
  }

  fieldOf(expression: Expression, name: string): Expression | undefined {
    return this.boundsOf(expression)?.[['start', 'end'].indexOf(name.toLowerCase())];
  }

  /** Reads the bounds directly, wherever the expression takes the struct apart. */
  simplify(expression: Expression): Expression {
    return transformExpressions(expression, (node) => {
      if (node.kind === 'aggregate' && node.name === 'grouping') {
        return copy(node, { args: node.args.map((key) => this.boundsOf(key)?.[0] ?? key) });
      }
      const bound = node.kind === 'field' ? this.fieldOf(node.operand, node.name) : undefined;
      return bound === undefined ? node : copy(bound, { span: node.span });
    });
  }

  /** One millisecond before the end. */
  lastTime(span: Span): Expression {
    const args = [writtenReference(this.end, span), duration(MICROSECONDS.millisecond)];
    return widen(
      call('subtractInterval', args, this.end.type, span),
      lastTimeType(this.definition.time),
    );
  }

  isBound(column: Column): boolean {
    return column === this.start || column === this.end;
  }

  isDefinedBy(node: syntax.Call): boolean {
    return this.calls.has(node);
  }

  /** Whether the call's arguments give this window. After an error, anything does. */
  isNamedBy(name: string, node: syntax.Call): boolean {
    const [own, other] = [this.definition, define(name, node, this.rows)];
    if (own.shape === undefined || other.shape === undefined) return true;
    return (
      own.name === name && sameExpression(own.time, other.time) && sameShape(own.shape, other.shape)
    );
  }

  /** Puts the window around the block's FROM. */
  attach(select: Select): Select {
    const { time, shape = FALLBACK_SHAPE, span } = this.definition;
    const { start, end } = this;
    const input = select.from ?? oneRow();
    const around = (shape: WindowShape): Relation =>
      make.timeWindow({ input, time, shape, start, end, writtenAs: 'expression', span });
    if (shape.kind !== 'session') return copy(select, { from: around(shape) });
    const keys = groupingKeys(select.groupBy ?? []);
    const partitionBy = keys.filter((key) => !readsAny(key, [start, end]));
    const whole = keys.filter((key) => key.kind === 'column' && this.isBound(key.column));
    if (whole.length < 2 || hasGroupingSets(select.groupBy)) {
      const what = 'A session window that is not a plain GROUP BY key';
      const help = 'Group by the whole window, without ROLLUP, CUBE or GROUPING SETS.';
      refuse(this.rows.env, 'unsupported-session', span, what, help);
    }
    const session = { ...shape, partitionBy, filter: select.where };
    return copy(select, { from: around(session), where: undefined });
  }
}

/** Finds the block's window before any name is resolved, since `window.start` may come first. */
export function findBlockWindow(
  node: syntax.Select,
  rows: Clause,
  padded: boolean,
): BlockWindow | undefined {
  const style = rows.env.source.time.windows;
  const keys = node.groupBy?.items.map(({ key }) => key) ?? [];
  const isWindow = (call: syntax.Call): boolean => FORMS[style].has(builtInName(call));
  const values = node.items.map(({ expression }) => expression);
  const [first, ...others] =
    style === 'structs'
      ? findCalls([keys, node.groupBy?.trailingSets, values, node.windows], isWindow)
      : keys.filter((key) => key.kind === 'call').filter(isWindow);
  return first && new BlockWindow([first, ...others], rows, padded);
}

function define(name: string, node: syntax.Call, rows: Clause): Definition {
  const { span } = node;
  const form = FORMS[rows.env.source.time.windows].get(name);
  const [time, length, ...more] = node.args;
  const fits = form !== undefined && hasArguments(node, form.arity, form.usage, rows.env);
  if (!fits || time === undefined || length === undefined)
    return { name, time: invalid(span), span };
  return { name, time: lowerTime(time, rows), shape: form.shape([length, ...more], rows), span };
}

function sameShape(a: WindowShape, b: WindowShape): boolean {
  if (a.kind === 'session' && b.kind === 'session') return sameExpression(a.gap, b.gap);
  const others = new Map(Object.entries(b));
  return Object.entries(a).every(([field, value]) => others.get(field) === value);
}

function reportSecondWindow(span: Span, env: Environment): void {
  const message = 'One SELECT cannot have two different time windows.';
  const help = 'Give every mention the same arguments, or move one window to a subquery.';
  env.diagnostics.error('several-time-windows', span, message, help);
}

/** The value of a call that names a time window or one of its bounds. Undefined for other calls. */
export function lowerTimeWindowCall(
  node: syntax.Call,
  name: string,
  clause: Clause,
): Expression | undefined {
  const { env, timeWindow } = clause;
  const { span } = node;
  const style = env.source.time.windows;
  if (FORMS[style].has(name)) {
    if (timeWindow?.isDefinedBy(node) === true) return copy(timeWindow.value, { span });
    if (timeWindow === undefined || style === 'bounds') {
      const message =
        style === 'bounds'
          ? `${node.name.text} can only stand as a GROUP BY key.`
          : `${node.name.text} can only be translated in GROUP BY or the select list.`;
      const help = 'Make the window in a subquery, and read its bounds here.';
      return reject(env, 'misplaced-time-window', span, message, help);
    }
    if (!timeWindow.isNamedBy(name, node)) reportSecondWindow(span, env);
    return copy(timeWindow.value, { span });
  }
  if (style === 'bounds') return lowerBoundFunction(name, node, clause);
  if (name !== 'window_time') return undefined;
  const [window] = node.args;
  if (!hasArguments(node, [1, 1], 'window', env) || window === undefined) return invalid(span);
  return copy(windowTime(lowerValue(window, clause), env), { span });
}

/** TUMBLE_START and its kin. */
function lowerBoundFunction(
  name: string,
  node: syntax.Call,
  clause: Clause,
): Expression | undefined {
  const { env, timeWindow } = clause;
  const { span } = node;
  const [, kind, bound] = BOUND_FUNCTION.exec(name) ?? [];
  if (kind === undefined) return undefined;
  if (timeWindow === undefined || !timeWindow.isNamedBy(kind, node)) {
    const grouping = kind.toUpperCase();
    const message = `${node.name.text} has no ${grouping} with the same arguments in GROUP BY.`;
    const help = `Give it exactly the arguments of GROUP BY ${grouping}(...).`;
    return reject(env, 'window-bound-mismatch', span, message, help);
  }
  if (bound === 'start') return writtenReference(timeWindow.start, span);
  if (bound === 'end') return writtenReference(timeWindow.end, span);
  if (bound === 'proctime' && env.proctime === undefined) {
    return call('processingTime', [], MILLISECOND_INSTANT, span);
  }
  return timeWindow.lastTime(span);
}
