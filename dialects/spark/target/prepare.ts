// The changes to a query that come last before it is spelt for Spark.
import { allOf, conjuncts, integer, reference } from '../../../src/ir/build.js';
import type { ScalarName } from '../../../src/ir/catalogue/index.js';
import { newColumn } from '../../../src/ir/column.js';
import type { Call, Expression } from '../../../src/ir/expression.js';
import { groupingKeys, hasGroupingSets } from '../../../src/ir/grouping.js';
import { relationColumns } from '../../../src/ir/outputs.js';
import { exactValue } from '../../../src/ir/properties.js';
import type { Query, Select, Values } from '../../../src/ir/query.js';
import { MICROSECONDS } from '../../../src/ir/time.js';
import { transformExpressions, transformSelects, walk } from '../../../src/ir/traverse.js';
import { INT, isNumeric, sameType } from '../../../src/ir/types.js';
import { usedColumns } from '../../../src/rewrite/blocks/columns.js';
import { expressionsIn, transformClauses } from '../../../src/rewrite/blocks/expressions.js';
import { wrapAggregation } from '../../../src/rewrite/blocks/wrap.js';
import type { RewriteContext } from '../../../src/target/context.js';
import { castTo, fn } from '../../../src/target/native.js';
import { hasPosition } from '../../../src/text/span.js';
import { withoutLateralValues } from '../../common/lateral-values.js';
import { wholeUnits } from '../../common/syntax.js';
import { withPlainWindowCalls } from '../../common/window-calls.js';
import { argumentsOf } from './calls.js';
import { withSourceDecimals } from './decimals.js';
import { spelledInterval } from './syntax.js';

export function prepare(given: Query, context: RewriteContext): Query {
  const query = withoutLateralValues(withSourceDecimals(withWindowTime(given)), stack, true);
  return transformSelects(
    withPlainWindowCalls(transformExpressions(query, withOneFrameUnit), context),
    (select) => withoutFieldAliases(withWindowByName(withoutEmptyInputGuard(select), context)),
  );
}

/** The two bounds of a frame must have one type, and an interval's unit is part of its type. */
function withOneFrameUnit(node: Expression): Expression {
  if (node.kind !== 'window') return node;
  const { frame } = node.over;
  const { start, end } = frame;
  if (!('offset' in start && 'offset' in end) || start.offset.type.kind !== 'interval') return node;
  const [from, to] = [exactValue(start.offset), exactValue(end.offset)];
  if (!from || !to) return node;
  const finest = [from, to]
    .map((length) => wholeUnits(length).unit)
    .reduce((a, b) => (MICROSECONDS[a] < MICROSECONDS[b] ? a : b));
  const [unit, size] =
    start.offset.type.unit === 'month' ? ['month', 1n] : [finest, MICROSECONDS[finest]];
  const offset = (length: bigint): Expression => spelledInterval(length / size, unit);
  const bounds = { start: { ...start, offset: offset(from) }, end: { ...end, offset: offset(to) } };
  return { ...node, over: { ...node.over, frame: { ...frame, ...bounds } } };
}

/** `stack` widens nothing, so each value says its type. */
function stack(rows: Values['rows']): Expression {
  const cells = rows.flat().map((cell) => {
    if (cell.kind === 'cast') return { ...cell, implicit: false };
    const mayNarrow = cell.kind === 'literal' && isNumeric(cell.type) && !sameType(cell.type, INT);
    return mayNarrow ? castTo(cell.type, cell) : cell;
  });
  return fn('stack', integer(rows.length), ...cells);
}

function isWindowCall(node: Expression): node is Call {
  return node.kind === 'call' && ['window', 'session_window'].includes(node.spelling ?? '');
}

/** `window_time`, which streaming needs to see. It takes only windows that Spark itself made. */
function withWindowTime(query: Query): Query {
  let hasOwnStructs = false;
  walk(query, (node) => {
    const isStruct = node.kind === 'call' && node.name === 'struct' && node.type.kind === 'struct';
    hasOwnStructs ||= isStruct && node.type.fields.some(({ name }) => name === 'end');
    return true;
  });
  if (hasOwnStructs) return query;
  return transformExpressions(query, (node) => {
    const [end, length] = argumentsOf(node, 'subtractInterval');
    const isInvented = length !== undefined && !hasPosition(length.span);
    if (end?.kind !== 'field' || !isInvented || exactValue(length) !== 1n) return node;
    if (end.operand.kind !== 'column') return node;
    return { ...fn('window_time', end.operand), type: node.type, span: node.span };
  });
}

/** Spark gives no grand total over no rows by itself, so the HAVING that says so can go. */
function withoutEmptyInputGuard(select: Select): Select {
  if (!hasGroupingSets(select.groupBy)) return select;
  const isGuard = (condition: Expression): boolean => {
    const [count, zero] = argumentsOf(condition, 'greater');
    const countsRows = count?.kind === 'aggregate' && count.name === 'count' && !count.filter;
    return (
      countsRows &&
      count.args.length === 0 &&
      exactValue(zero) === 0n &&
      !hasPosition(condition.span)
    );
  };
  const conditions = conjuncts(select.having);
  if (!conditions.some(isGuard)) return select;
  return { ...select, having: allOf(conditions.filter((it) => !isGuard(it))) };
}

/** Their mappings repeat an argument, for which spelling may move the grouping into a step. */
const REPEAT_ARGUMENTS: ReadonlySet<string> = new Set<ScalarName>([
  'strictGreatest',
  'strictLeast',
  'truncate',
  'regexExtractOrNull',
  'jsonScalar',
]);

/** Once a block has grouped by a window, it reads it by name, as in `window.start`. */
function withWindowByName(select: Select, context: RewriteContext): Select {
  const { from, where, groupBy } = select;
  const key = groupingKeys(groupBy ?? []).find(isWindowCall);
  if (key?.spelling === undefined) return select;
  const output = { ...select, where: undefined, groupBy: undefined };
  // A column of FROM hides the name, and then only the select list can repeat the call.
  const isHidden = relationColumns(from).some(({ name }) => name.toLowerCase() === key.spelling);
  const needsStep = isHidden
    ? expressionsIn({ ...output, items: [] }).some(isWindowCall)
    : expressionsIn(output).some((it) => it.kind === 'call' && REPEAT_ARGUMENTS.has(it.name));
  if (needsStep) return wrapAggregation(select, { havingOutside: true }, context);
  if (isHidden) return select;
  const column = newColumn(key.spelling, key.type);
  const byName = transformClauses(output, (node) =>
    isWindowCall(node) ? reference(column, node.span) : node,
  );
  return { ...byName, where, groupBy };
}

/** Spark names `window.start` after its field, so `AS start` would only repeat that. */
function withoutFieldAliases(select: Select): Select {
  const used = usedColumns({ ...select, from: undefined });
  const items = select.items.map((item) => {
    if (item.kind === 'star' || item.naming !== 'implied' || used.has(item.column)) return item;
    const { expression, column } = item;
    const isNamed = expression.kind === 'field' && expression.name === column.name;
    return isNamed ? { ...item, naming: 'invented' as const } : item;
  });
  return { ...select, items };
}
