// LIKE, and the other operators that match text against a pattern.
import { test, text } from '../../ir/build.js';
import type { Expression } from '../../ir/expression.js';
import { copy } from '../../ir/nodes.js';
import { textValue } from '../../ir/properties.js';
import type * as syntax from '../../syntax/tree/index.js';
import { asText } from './coercion.js';
import type { ScalarContext, TypingContext } from './context.js';
import { lowerExpression } from './expression.js';
import { junction } from './nodes.js';
import { GIVE_A_VALUE } from './placeholders.js';
import { negatedIf } from './predicates.js';
import { reject } from './report.js';

export function lowerLike(node: syntax.Like, context: ScalarContext): Expression {
  const lower = (operand: syntax.Expression): Expression =>
    asText(lowerExpression(operand, context), context);
  const value = lower(node.operand);
  const escape = node.escape && textValue(lower(node.escape));
  if (node.escape !== undefined && [...(escape ?? '')].length !== 1) {
    const message = 'ESCAPE takes a string of one character.';
    return reject(
      context,
      'invalid-escape',
      node.escape.span,
      message,
      "Write it like ESCAPE '!'.",
    );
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
  const name = operator === 'like' ? 'like' : 'likeIgnoringCase';
  return test(name, value, pattern, text(escape ?? defaultEscape(pattern, context)));
}

function defaultEscape(pattern: Expression, { rules, diagnostics }: TypingContext): string {
  if (rules.likeEscape === '' && /\\[_%]/.test(textValue(pattern) ?? '')) {
    diagnostics.warning(
      'ambiguous-escape',
      pattern.span,
      `Took the backslash for an escape. ${rules.engine} does so only in some patterns.`,
      "Say what is meant with ESCAPE '\\'.",
    );
    return '\\';
  }
  return rules.likeEscape;
}

/** A regex that matches just this text. */
export function quoteRegex(written: string): string {
  return written.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&');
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
