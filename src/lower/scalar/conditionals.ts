// Expressions that choose among values.
import { cast, copy, literal, make, nullLiteral } from '#ir/build';
import { textValue } from '#ir/inspect';
import type { Case, Expression } from '#ir/source-tree';
import { describeType, isNumeric, isTemporal, sameType, STRING, UNKNOWN } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { NO_SPAN } from '#text';
import { padAlike } from './char.js';
import { asText, comparable, unify } from './coercion.js';
import type { ScalarContext, TypingContext } from './context.js';
import { lowerCondition, lowerExpression } from './expression.js';

/** A CASE whose results are converted to one type, as are its operand and what that is tested for. */
export function caseOf(
  parts: Pick<Case, 'operand' | 'arms' | 'otherwise'>,
  context: TypingContext,
): Case {
  const results = parts.arms.map((arm) => arm.then).concat(parts.otherwise ?? []);
  const { values, type } = unify(withoutUnreadText(results, parts), context);
  const tests = parts.arms.map((arm) => arm.when);
  const [operand, ...candidates] = parts.operand
    ? comparable(padAlike(parts.operand, tests), context, 'equality')
    : [];
  const arms = parts.arms.map(({ when, then }, index) => ({
    when: candidates[index] ?? withTypeSaid(when),
    then: values[index] ?? then,
  }));
  const otherwise = values[arms.length];
  const tested = operand && withTypeSaid(operand);
  return make.case({ operand: tested, arms, otherwise, type, span: NO_SPAN });
}

/** After `WHEN TRUE`, the source never converts text to a time, so the text need not be one. */
function withoutUnreadText(
  results: Expression[],
  { operand, arms }: Pick<Case, 'operand' | 'arms'>,
): Expression[] {
  const last = arms.findIndex(({ when }) => when.kind === 'literal' && when.value === true);
  if (operand || last === -1 || !results.some(({ type }) => isTemporal(type))) return results;
  const isUnread = (result: Expression, index: number): boolean =>
    index > last && textValue(result) !== undefined;
  return results.map((result, index) =>
    isUnread(result, index) ? literal(null, STRING, result.span) : result,
  );
}

/** Engines give no type to a NULL that CASE tests. */
function withTypeSaid(value: Expression): Expression {
  const isBareNull = value.kind === 'literal' && value.value === null && value.type.kind !== 'null';
  return isBareNull ? cast(nullLiteral(), value.type) : value;
}

export function lowerCase(node: syntax.Case, context: ScalarContext): Expression {
  const operand = node.operand && lowerExpression(node.operand, context);
  const arms = node.arms.map(({ when, then }) => ({
    when: (operand ? lowerExpression : lowerCondition)(when, context),
    then: lowerExpression(then, context),
  }));
  const otherwise = node.otherwise && lowerExpression(node.otherwise, context);
  const result = caseOf({ operand, arms, otherwise }, context);
  if (node.arms.every(({ guard }) => guard === undefined)) return result;
  const guarded = result.arms.map((arm, index) => ({ ...arm, guard: node.arms[index]?.guard }));
  return copy(result, { arms: guarded });
}

/** `{% if %} a {% else %} b {% endif %}`. Only one branch is ever run, so their types may differ. */
export function lowerTemplateChoice(
  node: syntax.ConditionalExpression,
  context: ScalarContext,
): Expression {
  const values = node.branches.map((it) => asPadded(lowerExpression(it, context), node, context));
  const [first] = values;
  const agree = first !== undefined && values.every(({ type }) => sameType(type, first.type));
  const type = agree ? first.type : UNKNOWN;
  return make.choice({ block: node.block, branches: values, type, span: node.span });
}

/** A branch of a choice that has 0, 1 or the empty string in the place of a missing operand. */
function asPadded(
  value: Expression,
  { padding, block }: syntax.ConditionalExpression,
  context: ScalarContext,
): Expression {
  const { kind } = value.type;
  if (padding === undefined || kind === 'unknown' || kind === 'null') return value;
  if (padding === 'number' && isNumeric(value.type)) return value;
  if (padding === 'text' && kind !== 'array' && kind !== 'binary') return asText(value, context);
  const message = `{% if %} around an operand of type ${describeType(value.type)} cannot be translated.`;
  const help = 'Put the whole value in each branch of an {% if %} with an {% else %}.';
  const span = block.branches[0]?.span ?? block.span;
  context.diagnostics.error('unsupported-template', span, message, help);
  return value;
}
