// How the conditions of a statement bear on its window functions.
import { conjuncts } from '#ir/build';
import type { Lineage } from '#ir/lineage';
import type { Column, Expression, Select, WindowCall } from '#ir/source-tree';
import { contains } from '#ir/traverse';
import type { CheckedStatement } from '../statement.js';
import { asWritten, isOneOf } from './values.js';

export interface Restriction {
  /** Which values the condition removes: all but `one`, the `lower`, the `higher`, or `both`. */
  readonly kind: 'one' | 'lower' | 'higher' | 'both';
  readonly condition: Expression;
}

type Kind = Restriction['kind'];

/** With the restricted value on the left, and on the right. */
const COMPARISONS: ReadonlyMap<string, readonly [Kind, Kind?]> = new Map([
  ['equal', ['one', 'one']],
  ['greater', ['lower', 'higher']],
  ['greaterOrEqual', ['lower', 'higher']],
  ['less', ['higher', 'lower']],
  ['lessOrEqual', ['higher', 'lower']],
  ['between', ['both']],
  ['in', ['both']],
]);

/** The conditions of WHERE that compare the value with something that reads no column. */
export function restrictionsOn(value: Expression, block: Select): Restriction[] {
  return conjuncts(block.where).flatMap((term) => {
    const condition = term.kind === 'guarded' ? term.operand : term;
    if (condition.kind !== 'call') return [];
    const side = condition.args.findIndex((operand) => isOneOf(operand, [value]));
    const kind = COMPARISONS.get(condition.name)?.[side];
    const readsRow = condition.args.some(
      (operand, index) => index !== side && readsColumn(operand),
    );
    return kind === undefined || readsRow ? [] : [{ kind, condition }];
  });
}

/** Whether WHERE holds the value to one, in this block or in those that it alone reads from. */
export function isFixed(value: Expression, block: Select, lineage: Lineage): boolean {
  if (restrictionsOn(value, block).some(({ kind }) => kind === 'one')) return true;
  const inner = lineage.queryOf(block.from);
  const passed = asWritten(value);
  if (inner?.kind !== 'select' || passed.kind !== 'column') return false;
  const input = passed.column.within
    ? namesake(passed.column, inner)
    : inputBehind(passed.column, inner, lineage);
  return input !== undefined && isFixed(input, inner, lineage);
}

/** What a column of a subquery or a CTE is, in terms of that block's own input. */
function inputBehind(column: Column, block: Select, lineage: Lineage): Expression | undefined {
  const output = lineage.definitionOf(column);
  if (output?.kind !== 'column') return undefined;
  const item = block.items.find((it) => it.kind === 'expression' && it.column === output.column);
  return item?.kind === 'expression' ? item.expression : output;
}

/** The undeclared column that a star passes on under this name, where WHERE reads it. */
function namesake({ name }: Column, { where, from }: Select): Expression | undefined {
  if (from?.kind === 'join') return undefined;
  return conjuncts(where)
    .flatMap((term) => (term.kind === 'call' ? term.args.map(asWritten) : []))
    .find((it) => it.kind === 'column' && it.column.within && it.column.name === name);
}

/** Whether a condition of the statement holds the call's value, under any name, to a fixed one. */
export function isFilteredOn(call: WindowCall, { nodes, lineage }: CheckedStatement): boolean {
  const isCall = (value: Expression): boolean => {
    const origin = lineage.origin(value);
    return origin.kind === 'window' && origin.span.start === call.span.start;
  };
  const restricts = (node: Expression): boolean =>
    node.kind === 'call' &&
    (COMPARISONS.has(node.name) || node.name === 'notEqual') &&
    node.args.some(isCall) &&
    node.args.every((operand) => isCall(operand) || !readsColumn(operand));
  const conditions = nodes.flatMap((node) => {
    if (node.kind === 'select') return [node.where, node.qualify];
    return node.kind === 'join' ? node.steps.map((step) => step.on) : [];
  });
  return conditions.some((condition) => condition !== undefined && contains(condition, restricts));
}

function readsColumn(expression: Expression): boolean {
  return contains(expression, (node) => node.kind === 'column');
}
