// `Window.partitionBy(...).orderBy(...).rowsBetween(...)`, as the syntax tree of an OVER clause.
import { WindowError } from '#builder/errors';
import { frameNode, LONG_MAX, LONG_MIN } from '#builder/frames';
import type { PythonNode } from '#regions/python/code';
import { argumentOf, callOf, type Call } from '#regions/python/nodes';
import type * as syntax from '#syntax/tree/index';
import { DiagnosticError, type Span } from '#text';
import { placeholderFor, type Columns } from './columns.js';
import type { PythonValues } from './values.js';

const DIRECTION = /^(asc|desc)(?:_nulls_(first|last))?$/;

/** Gives nothing for what is no plain chain. A method that is called again replaces its clause. */
export function readSpec(node: PythonNode, columns: Columns): syntax.WindowSpec | undefined {
  const { values } = columns;
  return values.follow(node, (value) => {
    const call = callOf(value);
    const { span } = value;
    const [callee] = value.children;
    const named = call && call.positional.length === 0 && callee ? callee : value;
    if (values.importedName(named) === 'Window') return { parenthesized: true, span };
    const earlier = call?.receiver && readSpec(call.receiver, columns);
    const clause = earlier && call && readClause(call, spanOfMethod(value), columns);
    return clause && { ...earlier, ...clause, span };
  });
}

/** The `b(c)` of `a.b(c)`. */
function spanOfMethod({ children: [callee], span }: PythonNode): Span {
  return { start: callee?.children.at(-1)?.span.start ?? span.start, end: span.end };
}

function readClause(
  call: Call,
  span: Span,
  columns: Columns,
): Partial<syntax.WindowSpec> | undefined {
  if (call.name === 'rowsBetween' || call.name === 'rangeBetween') {
    const frame = readFrame(call, span, columns);
    return frame && { frame };
  }
  const given = columns.values.spread(call);
  const clause = { keywordSpan: span, span };
  if (call.name === 'partitionBy') {
    const keys = given.map((it) => ({ expression: columns.column(it) }));
    return { partitionBy: keys[0] && { ...clause, keyword: 'partition', keys } };
  }
  if (call.name !== 'orderBy') return undefined;
  const items = given.map((it) => readKey(it, columns));
  return { orderBy: items[0] && { ...clause, keyword: 'order', items } };
}

/** `desc("a")`, `col("a").desc()` or a plain column. */
function readKey(node: PythonNode, columns: Columns): syntax.OrderItem {
  const value = columns.values.resolve(node);
  const call = columns.values.functionCall(value) ?? callOf(value);
  const [, direction, nulls] = DIRECTION.exec(call?.name ?? '') ?? [];
  const sorted = direction && (call?.positional[0] ?? call?.receiver);
  const expression = columns.column(sorted || node);
  if (!sorted && value.type === 'VariableName' && columns.isUnknown(expression)) {
    columns.values.assume(node, 'one column, in ascending order');
  }
  return {
    expression,
    direction: direction as syntax.OrderItem['direction'],
    nulls: nulls as syntax.OrderItem['nulls'],
    span: value.span,
  };
}

function readFrame(call: Call, span: Span, { values }: Columns): syntax.Frame | undefined {
  const unit = call.name === 'rowsBetween' ? 'rows' : 'range';
  const from = argumentOf(call, 0, 'start');
  const to = argumentOf(call, 1, 'end');
  if (from === undefined || to === undefined) return undefined;
  const [first, last] = [values.constant(from), values.constant(to)];
  const frame = checkedFrame(unit, first, last, span);
  const start = typeof first === 'bigint' ? frame.start : openBound(from, 'start', values);
  const end = typeof last === 'bigint' ? frame.end : openBound(to, 'end', values);
  if (start === undefined || end === undefined) return undefined;
  return { unit, start: { ...start, span: from.span }, end: { ...end, span: to.span }, span };
}

/** An offset that is not known counts as unbounded here, which no other offset conflicts with. */
function checkedFrame(
  unit: syntax.Frame['unit'],
  first: unknown,
  last: unknown,
  span: Span,
): syntax.Frame {
  // PySpark takes -sys.maxsize for no bound, too.
  const from = typeof first === 'bigint' && first > -LONG_MAX ? first : LONG_MIN;
  try {
    return frameNode(unit, from, typeof last === 'bigint' ? last : LONG_MAX);
  } catch (error) {
    if (!(error instanceof WindowError)) throw error;
    throw new DiagnosticError(error.code, span, error.message);
  }
}

/** An offset that only a run would show: `-n` lies before the row, and an end of `n` after it. */
function openBound(
  node: PythonNode,
  side: 'start' | 'end',
  values: PythonValues,
): syntax.FrameBound | undefined {
  const { text, span } = values.resolve(node);
  if (text.startsWith('-')) {
    const size = { text: text.slice(1), span: { start: span.start + 1, end: span.end } };
    return /[+-]/.test(size.text.replace(/\(.*\)/s, ''))
      ? undefined
      : { kind: 'preceding', offset: placeholderFor(size), span };
  }
  if (side === 'start') return undefined;
  values.assume(node, 'above zero');
  return { kind: 'following', offset: placeholderFor(node), span };
}
