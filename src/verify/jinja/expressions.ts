// The value of a Jinja expression.
import { applyFilter } from './filters.js';
import { RenderError, spend } from './limits.js';
import { dictOf, memberOf, sliceOf } from './members.js';
import { operate } from './operators.js';
import type { Scope } from './scope.js';
import type { Node } from './tree.js';
import { call, isTrue, itemsOf, Missing, textOf, tuple, type Value } from './values.js';

const ORDERING = /^[<>]=?$/;

export function evaluate(node: Node, scope: Scope): Value {
  spend();
  const value = (inner: Node): Value => evaluate(inner, scope);
  switch (node.type) {
    case 'StringLiteral':
      return node.value;
    case 'Identifier':
      return scope.valueOf(node.value);
    case 'ArrayLiteral':
      return node.value.map(value);
    case 'TupleLiteral':
      return tuple(node.value.map(value));
    case 'ObjectLiteral':
      return new Map([...node.value].map(([key, item]) => [value(key), value(item)]));
    case 'Ternary':
      return value(isTrue(value(node.condition)) ? node.trueExpr : node.falseExpr);
    case 'SelectExpression':
      return isTrue(value(node.test)) ? value(node.lhs) : new Missing('the missing else');
    case 'UnaryExpression':
      return node.operator.value === 'not'
        ? !isTrue(value(node.argument))
        : operate(node.operator.value, 0n, value(node.argument));
    case 'BinaryExpression':
      return binary(node.operator.value, node.left, node.right, value);
    case 'MemberExpression':
      return member(value(node.object), node.property, node.computed, value);
    case 'CallExpression':
      return call(value(node.callee), ...argumentsOf(node.args, scope));
    case 'FilterExpression':
      return filtered(value(node.operand), node.filter, scope);
    default:
      throw new RenderError('this tag is not valid Jinja');
  }
}

function binary(operator: string, left: Node, right: Node, value: (node: Node) => Value): Value {
  // `a < b < c` holds where both comparisons do.
  if (
    ORDERING.test(operator) &&
    left.type === 'BinaryExpression' &&
    ORDERING.test(left.operator.value)
  ) {
    return isTrue(value(left)) && operate(operator, value(left.right), value(right));
  }
  const first = value(left);
  if (operator === 'and') return isTrue(first) ? value(right) : first;
  if (operator === 'or') return isTrue(first) ? first : value(right);
  return operate(operator, first, value(right));
}

function member(whole: Value, key: Node, isComputed: boolean, value: (node: Node) => Value): Value {
  if (key.type === 'SliceExpression') {
    return sliceOf(whole, ...[key.start, key.stop, key.step].map((it) => it && value(it)));
  }
  const isName = !isComputed && key.type === 'Identifier' && !/^\d/.test(key.value);
  return memberOf(whole, isName ? key.value : value(key), !isName);
}

export function filtered(operand: Value, filter: Node, scope: Scope): Value {
  const [name, args] =
    filter.type === 'CallExpression' ? [filter.callee, filter.args] : [filter, []];
  if (name.type !== 'Identifier') throw new RenderError('this filter is not valid Jinja');
  return applyFilter(name.value, operand, ...argumentsOf(args, scope));
}

export function argumentsOf(nodes: readonly Node[], scope: Scope): [Value[], Map<string, Value>] {
  const named = new Map<string, Value>();
  const args = nodes.flatMap((node) => {
    if (node.type === 'SpreadExpression') return itemsOf(evaluate(node.argument, scope));
    if (node.type === 'KeywordArgumentExpression') {
      named.set(node.key.value, evaluate(node.value, scope));
    } else if (node.type === 'KeywordSpreadExpression') {
      dictOf([evaluate(node.argument, scope)]).forEach((it, key) => named.set(textOf(key), it));
    } else return [evaluate(node, scope)];
    return [];
  });
  return [args, named];
}
