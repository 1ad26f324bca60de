// Comparisons and the other tests of values.
import { call, cast, copy, test, text } from '#ir/build';
import { textValue } from '#ir/inspect';
import { quoteRegex } from '#ir/regex/quote';
import type { Expression } from '#ir/source-tree';
import { guardedTerm } from '#ir/templates';
import { BOOLEAN, INT, isNumeric } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import { padAlike } from './char.js';
import { asBoolean, asText, comparable } from './coercion.js';
import type { ScalarContext, TypingContext } from './context.js';
import { lowerCondition, lowerExpression } from './expression.js';
import { isCallOf, junction } from './nodes.js';
import { GIVE_A_VALUE } from './placeholders.js';
import { reject } from './report.js';

const COMPARISONS = {
  '=': 'equal',
  '<>': 'notEqual',
  '<': 'less',
  '<=': 'lessOrEqual',
  '>': 'greater',
  '>=': 'greaterOrEqual',
  '<=>': 'notDistinct',
  'IS NOT DISTINCT FROM': 'notDistinct',
} as const;

export type ComparisonName = (typeof COMPARISONS)[keyof typeof COMPARISONS];

export function negatedIf(negated: boolean, condition: Expression): Expression {
  return negated ? call('not', [condition], BOOLEAN, condition.span) : condition;
}

/** A comparison with the source's coercions. */
export function compare(
  name: ComparisonName,
  left: Expression,
  right: Expression,
  context: TypingContext,
  span?: Span,
): Expression {
  const isEquality = name === 'equal' || name === 'notEqual' || name === 'notDistinct';
  const asNumbers = isEquality ? booleanAsNumber([left, right], context) : undefined;
  if (asNumbers) return call(name, comparable(asNumbers, context), BOOLEAN, span);
  if (!isEquality || !isCallOf(left, 'struct') || !isCallOf(right, 'struct')) {
    const meeting = name === 'equal' || name === 'notEqual' ? 'equality' : 'order';
    return call(name, comparable([left, right], context, meeting), BOOLEAN, span);
  }
  // Rows are compared field by field, which needs no structs of the target.
  if (left.args.length !== right.args.length) {
    const message = `Cannot compare ${left.args.length} values with ${right.args.length}.`;
    return reject(context, 'type-mismatch', right.span, message, 'Give both sides as many values.');
  }
  const each = name === 'notDistinct' || context.rules.rowsEquateNulls ? 'notDistinct' : 'equal';
  const fields = left.args.map((field, i) => compare(each, field, right.args[i] ?? field, context));
  return negatedIf(name === 'notEqual', junction('and', fields));
}

/** With ANSI mode off, TRUE equals 1 and FALSE equals 0. */
function booleanAsNumber(
  operands: readonly [Expression, Expression],
  { rules, ansi, diagnostics }: TypingContext,
): [Expression, Expression] | undefined {
  const flag = operands.find(({ type }) => type.kind === 'boolean');
  if (!flag || !rules.convertsText || !operands.some(({ type }) => isNumeric(type)))
    return undefined;
  if (ansi) {
    const message = 'Assumed that ANSI mode is off, since only then can a BOOLEAN equal a number.';
    const help = 'Pass --no-ansi, or compare it with TRUE or FALSE.';
    diagnostics.warning('assumed-no-ansi', flag.span, message, help);
  }
  const asNumber = (operand: Expression): Expression =>
    operand === flag ? cast(flag, INT) : operand;
  return [asNumber(operands[0]), asNumber(operands[1])];
}

export function compareBy(
  operator: syntax.ComparisonOperator,
  left: Expression,
  right: Expression,
  context: TypingContext,
  span?: Span,
): Expression {
  if (operator === 'IS DISTINCT FROM')
    return test('not', compare('notDistinct', left, right, context));
  return compare(COMPARISONS[operator], left, right, context, span);
}

export function lowerLogical(node: syntax.Logical, context: ScalarContext): Expression {
  const terms = node.terms.map(({ guard, expression }) =>
    guardedTerm(lowerCondition(expression, context), guard, node.operator),
  );
  return junction(node.operator, terms, node.span);
}

export function lowerIs(node: syntax.Is, context: ScalarContext): Expression {
  const value = lowerExpression(node.operand, context);
  const operand = node.test === 'null' ? value : asBoolean(value, context);
  const name = node.test === 'true' ? 'isTrue' : node.test === 'false' ? 'isFalse' : 'isNull';
  return negatedIf(node.negated, call(name, [operand], BOOLEAN, node.span));
}

export function lowerBetween(node: syntax.Between, context: ScalarContext): Expression {
  const lower = (operand: syntax.Expression): Expression => lowerExpression(operand, context);
  const [value, low, high] = [lower(node.operand), lower(node.low), lower(node.high)];
  const within = (from: Expression, to: Expression): Expression => {
    // Text is read by the type that it is compared with, which can differ at the two ends.
    const [own, first, last] = [value.type.kind, from.type.kind, to.type.kind];
    const endsDiffer = first !== last && (own === 'string' || (own !== first && own !== last));
    if (!endsDiffer || ![own, first, last].includes('string')) {
      return call('between', comparable([value, from, to], context, 'order'), BOOLEAN, node.span);
    }
    const above = compare('greaterOrEqual', value, from, context);
    return test('and', above, compare('lessOrEqual', value, to, context));
  };
  const range = within(low, high);
  return negatedIf(node.negated, node.symmetric ? test('or', range, within(high, low)) : range);
}

export function lowerInList(node: syntax.InList, context: ScalarContext): Expression {
  const value = lowerExpression(node.operand, context);
  const candidates = node.values.flatMap((candidate) =>
    candidate.kind === 'star'
      ? context.expandStar(candidate).map((it) => it.value)
      : [lowerExpression(candidate, context)],
  );
  const [only, another] = candidates;
  if (only?.kind === 'placeholder' && only.type.kind === 'unknown' && another === undefined) {
    // It may stand for many values, so nothing can be put around it.
    const list = node.bare ? copy(only, { role: 'list' as const }) : only;
    return negatedIf(node.negated, call('in', [value, list], BOOLEAN, node.span));
  }
  if (!isCallOf(value, 'struct')) {
    const operands = comparable(padAlike(value, candidates), context);
    return negatedIf(node.negated, call('in', operands, BOOLEAN, node.span));
  }
  const matches = candidates.map((candidate) => compare('equal', value, candidate, context));
  return negatedIf(node.negated, junction('or', matches));
}

export function lowerLike(node: syntax.Like, context: ScalarContext): Expression {
  const lower = (operand: syntax.Expression): Expression =>
    asText(lowerExpression(operand, context), context);
  const value = lower(node.operand);
  const escape = node.escape && textValue(lower(node.escape));
  if (node.escape !== undefined && [...(escape ?? '')].length !== 1) {
    const message = 'ESCAPE takes a string of one character.';
    const help = "Write it like ESCAPE '!'.";
    return reject(context, 'invalid-escape', node.escape.span, message, help);
  }
  const matches = node.patterns.map((pattern) => {
    const match = matchPattern(node.operator, value, lower(pattern), escape, context);
    return negatedIf(node.negated, copy(match, { span: node.span }));
  });
  return junction(node.quantifier === 'any' ? 'or' : 'and', matches);
}

export function matchPattern(
  operator: syntax.Like['operator'],
  value: Expression,
  pattern: Expression,
  escape: string | undefined,
  context: TypingContext,
): Expression {
  if (operator === 'rlike') return test('regexMatches', value, pattern);
  if (operator === 'similar') return similarTo(value, pattern, escape, context);
  if (
    operator === 'ilike' &&
    escape !== undefined &&
    escape.toLowerCase() !== escape.toUpperCase()
  ) {
    // The source looks for the escape once the pattern is in lower case.
    const lower = (it: Expression): Expression => call('lower', [it], it.type);
    return test('like', lower(value), lower(pattern), text(escape));
  }
  const name = operator === 'like' ? 'like' : 'likeIgnoringCase';
  return test(name, value, pattern, text(escape ?? defaultEscape(pattern, context)));
}

function defaultEscape(pattern: Expression, { rules, diagnostics }: TypingContext): string {
  if (rules.likeEscape === '' && /\\[_%]/.test(textValue(pattern) ?? '')) {
    const message = `Took the backslash for an escape. ${rules.engine} does so only in some patterns.`;
    const help = "Say what is meant with ESCAPE '\\'.";
    diagnostics.warning('ambiguous-escape', pattern.span, message, help);
    return '\\';
  }
  return rules.likeEscape;
}

function similarTo(
  value: Expression,
  pattern: Expression,
  escape: string | undefined,
  context: TypingContext,
): Expression {
  const written = textValue(pattern);
  if (written === undefined) {
    const message = 'The pattern of SIMILAR TO must be a constant.';
    return reject(context, 'constant-required', pattern.span, message, GIVE_A_VALUE);
  }
  let [regex, isEscaped, inClass] = ['', false, false];
  for (const character of written) {
    if (isEscaped) {
      regex += quoteRegex(character);
    } else if (character !== escape) {
      if (character === '[' || character === ']') inClass = character === '[';
      if (inClass) regex += character === '\\' ? '\\\\' : character;
      else if (character === '%' || character === '_') regex += character === '%' ? '.*' : '.';
      else regex += '\\.$^'.includes(character) ? `\\${character}` : character;
    }
    isEscaped = !isEscaped && character === escape;
  }
  return test('regexMatches', value, text(`(?s)^(?:${regex})$`));
}
