// The rules that one node must keep, whatever stands around it.
import { isUncounted } from '../../../src/ir/column.js';
import { outputColumns } from '../../../src/ir/outputs.js';
import { containsAggregate, containsWindow } from '../../../src/ir/properties.js';
import { describeType, isNumeric } from '../../../src/ir/types.js';
import { isKnown } from './calls.js';

function ofKind(kind, what, expression) {
  const isWrong = expression && isKnown(expression.type) && expression.type.kind !== kind;
  return isWrong ? [`${what} is ${describeType(expression.type)}, not ${kind}`] : [];
}

const condition = (what, expression) => ofKind('boolean', what, expression);

function noWindow(what, expression) {
  return expression && containsWindow(expression) ? [`${what} holds a window function`] : [];
}

function noAggregate(what, expression) {
  return expression && containsAggregate(expression) ? [`${what} holds an aggregate`] : [];
}

/** What is computed for each row, before any grouping. */
const perRow = (what, it) => [...noWindow(what, it), ...noAggregate(what, it)];

/** A wildcard or a template leaves the count open. */
export function sameCount(what, columns, query) {
  const given = outputColumns(query);
  if (given.length === columns.length || [...given, ...columns].some(isUncounted)) return [];
  return [`${what} has ${columns.length} columns, and its query ${given.length}`];
}

function ungrouped({ items, having, qualify, orderBy }) {
  const outputs = [...items, ...orderBy].map((it) => it.expression);
  return [...outputs, having, qualify].flatMap((it) => noAggregate('a block with no grouping', it));
}

/** A target widens numbers itself, and may hold an interval as one. */
const isNumber = (type) => isNumeric(type) || type.kind === 'interval';

const RULES = {
  select: (node) => [
    ...condition('WHERE', node.where),
    ...perRow('WHERE', node.where),
    ...(node.groupBy?.flatMap((key) => perRow('GROUP BY', key.expression)) ?? ungrouped(node)),
    ...condition('HAVING', node.having),
    ...noWindow('HAVING', node.having),
    ...condition('QUALIFY', node.qualify),
  ],
  join: ({ steps }) => steps.flatMap(({ on }) => [...condition('ON', on), ...perRow('ON', on)]),
  setOperation: ({ columns, branches }) =>
    branches.flatMap((branch) => sameCount('a set operation', columns, branch)),
  derived: ({ columns, query }) => sameCount('a subquery in FROM', columns, query),
  values: ({ columns, rows }) =>
    rows
      .filter((row) => row.length !== columns.length)
      .map((row) => `VALUES has ${columns.length} columns, and a row of ${row.length}`),
  timeWindow: ({ time }) => ofKind('timestamp', 'the time of a window', time),
  subquery: ({ test, operands, query }) =>
    test === 'exists' ? [] : sameCount('a subquery', test === 'in' ? operands : [{}], query),
  case: ({ operand, arms, otherwise, type }, stage) => [
    ...(operand ? [] : arms.flatMap(({ when }) => condition('WHEN', when))),
    ...(isKnown(type) ? [...arms.map(({ then }) => then), otherwise] : []).flatMap((result) =>
      stage === 'spelt' && result && isNumber(type) && isNumber(result.type)
        ? []
        : ofKind(type.kind, 'a result of CASE', result),
    ),
  ],
  aggregate: ({ args, filter }) => [
    ...condition('FILTER', filter),
    ...[...args, filter].flatMap((it) => perRow('an aggregate', it)),
  ],
  // Databricks lets one window function stand inside another, and the IR keeps that.
  window: ({ filter }) => condition('FILTER', filter),
};

export function shapeFaults(node, stage) {
  return RULES[node.kind]?.(node, stage) ?? [];
}
