// Short ways to compose the nodes that lowering makes. Operands must already have the right types.
import { call, integer, isNotNull, literal, test } from '../../ir/build.js';
import type { ScalarName } from '../../ir/catalogue/index.js';
import type { Call, Expression } from '../../ir/expression.js';
import { flatMap } from '../../ir/lists.js';
import { copy, make } from '../../ir/nodes.js';
import { exactValue, mayBeNull } from '../../ir/properties.js';
import type { TimeField } from '../../ir/time.js';
import { BOOLEAN, DOUBLE, INT, type SqlType } from '../../ir/types.js';
import { NO_SPAN, type Span } from '../../text/span.js';

export function isUnknown(expression: Expression): boolean {
  return expression.type.kind === 'unknown';
}

export function withSpan(expression: Expression, span: Span): Expression {
  return expression.span === span ? expression : copy(expression, { span });
}

export function isCallOf(expression: Expression, ...names: ScalarName[]): expression is Call {
  return expression.kind === 'call' && names.includes(expression.name as ScalarName);
}

export function double(value: number): Expression {
  return literal(value, DOUBLE);
}

/** A call that gives a double. */
export function real(name: ScalarName, ...args: Expression[]): Call {
  return call(name, args, DOUBLE);
}

export function fieldCall(
  name: ScalarName,
  field: TimeField,
  args: readonly Expression[],
  type: SqlType,
): Call {
  return make.call({ name, args, field, type, span: NO_SPAN });
}

export function zeroOf(type: SqlType): Expression {
  if (type.kind === 'float') return literal(0, type);
  return type.kind === 'decimal' || type.kind === 'interval' ? literal(0n, type) : integer(0);
}

/** An integer plus a constant. */
export function plus(value: Expression, amount: number): Expression {
  if (amount === 0) return value;
  const known = exactValue(value);
  if (known !== undefined) return copy(integer(known + BigInt(amount)), { span: value.span });
  return call(amount > 0 ? 'add' : 'subtract', [value, integer(Math.abs(amount))], value.type);
}

export function negated(value: Expression): Expression {
  if (value.kind === 'literal' && typeof value.value === 'bigint') {
    return copy(value, { value: -value.value });
  }
  if (value.kind === 'literal' && typeof value.value === 'number') {
    return copy(value, { value: -value.value });
  }
  return call('negate', [value], value.type, value.span);
}

/** A divisor that makes the quotient NULL where it is zero. */
export function nullIfZero(divisor: Expression): Expression {
  const written = divisor.kind === 'cast' && divisor.implicit ? divisor.operand : divisor;
  if (written.kind === 'literal' && Number(written.value) !== 0) return divisor;
  return call('nullIf', [divisor, zeroOf(divisor.type)], divisor.type, divisor.span);
}

export function lengthOf(value: Expression): Expression {
  return call('length', [value], INT);
}

/** Joins one or more conditions, and takes in those that are joined the same way. */
export function junction(
  name: 'and' | 'or',
  conditions: readonly Expression[],
  span?: Span,
): Expression {
  const flat = flatMap(conditions, (term) => (isCallOf(term, name) ? term.args : [term]));
  const only = flat[0];
  return flat.length === 1 && only !== undefined ? only : call(name, flat, BOOLEAN, span);
}

/** A CASE of [condition, result] pairs. */
export function choose(
  type: SqlType,
  pairs: readonly (readonly [Expression, Expression])[],
  otherwise?: Expression,
): Expression {
  const arms = pairs.map(([when, then]) => ({ when, then }));
  return make.case({ arms, otherwise, type, span: NO_SPAN });
}

/** The value where the condition holds, and otherwise NULL. */
export function onlyIf(condition: Expression, value: Expression): Expression {
  return choose(value.type, [[condition, value]]);
}

/** The value, or NULL where `operand` is. */
export function unlessNull(operand: Expression, value: Expression): Expression {
  return mayBeNull(operand) ? onlyIf(isNotNull(operand), value) : value;
}

/** Whether an integer is never below zero, as far as its form shows. */
export function isNeverNegative(value: Expression): boolean {
  if (isCallOf(value, 'add', 'multiply')) return value.args.every(isNeverNegative);
  return isCallOf(value, 'length', 'position', 'size', 'abs') || (exactValue(value) ?? -1n) >= 0n;
}

/** The value, or NULL where an integer is below zero. */
export function unlessNegative(count: Expression, value: Expression): Expression {
  return isNeverNegative(count) ? value : onlyIf(test('greaterOrEqual', count, integer(0)), value);
}
