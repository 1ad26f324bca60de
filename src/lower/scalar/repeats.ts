// A function that is composed of others may use an operand twice, which would double at each level.
import { bind, isBindable, LONGEST_UNBOUND_VALUE, replacePart } from '#ir/bindings';
import { sizeOf } from '#ir/facts';
import { LONGEST_REPEATED_PART, repeatedParts } from '#ir/size';
import type { Expression } from '#ir/source-tree';
import type { Node } from '#ir/traverse';
import type * as syntax from '#syntax/tree/index';
import type { ScalarContext } from './context.js';
import { reject } from './report.js';

/** The long values of each context. One from inside a lambda or a subquery cannot leave it. */
const longValues = new WeakMap<ScalarContext, Set<Node>>();

/** The expression, with a binding for each long operand that it repeats. */
export function withoutRepeats(
  expression: Expression,
  written: syntax.Expression,
  context: ScalarContext,
): Expression {
  if (sizeOf(expression) <= LONGEST_UNBOUND_VALUE) return expression;
  // The author's own AND and OR are the longest expressions of most queries, and repeat nothing.
  const result = written.kind === 'logical' ? expression : bindOperands(expression, context);
  longValues.set(context, (longValues.get(context) ?? new Set<Node>()).add(result));
  return result;
}

function bindOperands(expression: Expression, context: ScalarContext): Expression {
  const candidates = longValues.get(context);
  const isOperand = (node: Node): node is Expression =>
    candidates?.has(node) === true && isBindable(node as Expression);
  const isOfRow = (node: Node): boolean =>
    node.kind !== 'aggregate' && node.kind !== 'window' && !isOperand(node);
  const repeated = repeatedParts(expression, LONGEST_UNBOUND_VALUE, isOfRow);
  const operand = repeated.find(isOperand);
  if (operand !== undefined) {
    return bind(operand, (name) => bindOperands(replacePart(expression, operand, name), context));
  }
  if (repeated.every((part) => sizeOf(part) <= LONGEST_REPEATED_PART)) return expression;
  const message = 'This is too long to be written twice, as its translation would need.';
  const help = 'Compute its inner parts in a subquery or CTE, and use their columns here.';
  return reject(context, 'too-long-to-repeat', expression.span, message, help);
}
