// The operators on numbers.
import { call, copy, integer } from '#ir/build';
import type { ScalarName } from '#ir/catalogue/index';
import { asDecimal, decimalResult, type DecimalOperation } from '#ir/decimal-types';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import {
  BIGINT,
  decimalType,
  describeType,
  DOUBLE,
  isMonthInterval,
  isNumeric,
  UNKNOWN,
} from '#ir/types';
import type { DecimalType, SqlType } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { hasPosition, joinSpans, NO_SPAN, type Span } from '#text';
import { constantInteger } from '../constants.js';
import { asInteger, asNumber, coerce, commonType, typeOfTextBeside, unify } from './coercion.js';
import type { TypingContext } from './context.js';
import { castNode, convert, widen, WRITTEN_OUT } from './conversion.js';
import { digitCount } from './literals.js';
import { isUnknown, negated, nullIfZero } from './nodes.js';
import { assume, invalid, isInvalid, reject } from './report.js';
import { timeArithmetic } from './time-arithmetic.js';

export type Operation = DecimalOperation | 'quotient' | 'positiveRemainder';

type Pair = readonly [Expression, Expression];

const SYMBOLS: Record<Operation, string> = {
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
  quotient: 'DIV',
  remainder: '%',
  positiveRemainder: 'pmod',
};

function spanOf(left: Expression, right: Expression): Span {
  if (hasPosition(left.span) && hasPosition(right.span)) return joinSpans(left.span, right.span);
  return [left.span, right.span].find(hasPosition) ?? NO_SPAN;
}

/** With `forgives`, division by zero gives NULL, and so does text that is no number. */
export function arithmetic(
  operation: Operation,
  left: Expression,
  right: Expression,
  context: TypingContext,
  forgives = !context.ansi,
): Expression {
  const span = spanOf(left, right);
  if (isInvalid(left) || isInvalid(right)) return invalid(span);
  if (operation === 'quotient' && left.type.kind === 'null' && right.type.kind === 'null')
    return call(
      operation,
      [coerce(left, BIGINT, context), coerce(right, BIGINT, context)],
      BIGINT,
      span,
    );
  const areText = left.type.kind === 'string' && right.type.kind === 'string';
  if (areText && context.ansi && context.rules.convertsText) {
    const message = `Assumed that ANSI mode is off, since only then does ${SYMBOLS[operation]} read two strings as numbers.`;
    const help = 'Pass --no-ansi, or convert them with CAST. To join text, use ||.';
    context.diagnostics.warning('assumed-no-ansi', span, message, help);
    return arithmetic(operation, left, right, { ...context, ansi: false });
  }
  if (forgives && operation === 'divide' && isMonthInterval(left.type)) {
    return arithmetic(operation, left, nullIfZero(asNumber(right, context)), context, false);
  }
  const result =
    timeArithmetic(operation, left, right, context) ??
    numberArithmetic(operation, readText([left, right], forgives, context), context);
  if (result === undefined) {
    const types = `${describeType(left.type)} and ${describeType(right.type)}`;
    const message = `${context.rules.engine} has no ${SYMBOLS[operation]} for ${types}.`;
    const help = 'Convert one side with CAST. To move a time, add an INTERVAL.';
    return reject(context, 'type-mismatch', span, message, help);
  }
  const divides = operation !== 'add' && operation !== 'subtract' && operation !== 'multiply';
  if (!divides || !forgives || result.kind !== 'call') return copy(result, { span });
  const args = result.args.map((arg, index) => (index === 1 ? nullIfZero(arg) : arg));
  return copy(result, { args, span });
}

/** Gives text and NULL the type that the other operand calls for. */
function readText(pair: Pair, lenient: boolean, context: TypingContext): Pair {
  const read = (operand: Expression, other: Expression): Expression => {
    if (operand.type.kind === 'null') {
      return coerce(operand, other.type.kind === 'null' ? DOUBLE : other.type, context);
    }
    if (operand.type.kind !== 'string' || !context.rules.convertsText) return operand;
    const isDouble = isUnknown(other) || !context.ansi;
    const type = isDouble ? DOUBLE : isNumeric(other.type) && typeOfTextBeside(other.type);
    return type ? convert(operand, type, { implicit: true, lenient }, context) : operand;
  };
  return [read(pair[0], pair[1]), read(pair[1], pair[0])];
}

function numberArithmetic(
  operation: Operation,
  pair: Pair,
  context: TypingContext,
): Expression | undefined {
  const types = pair.map((operand) => operand.type);
  const has = (kind: SqlType['kind']): boolean => types.some((type) => type.kind === kind);
  if (!types.every((type) => isNumeric(type) || type.kind === 'unknown' || type.kind === 'null')) {
    return undefined;
  }
  if (operation === 'quotient' && has('float')) return undefined;
  if (has('unknown')) return unknownArithmetic(operation, pair, context);
  if (has('decimal') && !has('float')) return decimalArithmetic(operation, pair, context);
  let type = commonType(types, context.rules) ?? UNKNOWN;
  if (type.kind === 'integer' && constantInteger(pair[1]) === -1n) {
    // Targets overflow on the least integer here, where the source does not.
    if (operation === 'quotient') return negated(castNode(pair[0], BIGINT, WRITTEN_OUT));
    if (operation === 'remainder' || operation === 'positiveRemainder')
      return call('remainder', [pair[0], integer(1)], type);
  }
  if (operation === 'quotient') return call(operation, pair, BIGINT);
  if (operation === 'divide' && context.rules.numbers.integerDivision === 'fractional')
    type = DOUBLE;
  if (type.kind === 'integer')
    return call(operation === 'divide' ? 'quotient' : operation, pair, type);
  const operands = pair.map((operand) => coerce(operand, type, context));
  return call(operation, operands, type);
}

function unknownArithmetic(operation: Operation, pair: Pair, context: TypingContext): Expression {
  const hasDouble = pair.some(({ type }) => type.kind === 'float' && type.bits === 64);
  if (operation === 'quotient') return call(operation, pair, BIGINT);
  if (operation !== 'divide' && !hasDouble) {
    const result = call(operation, pair, UNKNOWN);
    return mayCountDays(operation, pair, context) ? copy(result, { mayCountDays: true }) : result;
  }
  if (!pair.some(({ type }) => type.kind === 'float')) {
    // A quotient of decimals is rounded, and in some sources one of integers is truncated.
    const isFractional = context.rules.numbers.integerDivision === 'fractional';
    const hasDecimal = pair.some(({ type }) => type.kind === 'decimal');
    const assumed = isFractional && !hasDecimal ? 'not a DECIMAL' : 'a DOUBLE';
    for (const operand of pair.filter(isUnknown)) {
      assume(operand, isFractional || hasDecimal ? { forDigits: assumed } : assumed, context);
    }
  }
  const operands = pair.map((operand) => widen(operand, DOUBLE));
  return call(operation, operands, DOUBLE);
}

/** Whether one operand could be a date, and the other a second date or a number of days. */
function mayCountDays(operation: Operation, pair: Pair, { rules }: TypingContext): boolean {
  const fits = ({ type }: Expression): boolean =>
    type.kind === 'unknown' || (type.kind === 'integer' && type.bits <= 32);
  const movesTime = operation === 'add' || (operation === 'subtract' && isUnknown(pair[0]));
  return rules.time.hasPlainArithmetic && movesTime && pair.every(fits);
}

function decimalArithmetic(operation: Operation, pair: Pair, context: TypingContext): Expression {
  const [a, b] = [decimalTypeOf(pair[0], context), decimalTypeOf(pair[1], context)];
  const operands = [widen(pair[0], a), widen(pair[1], b)];
  if (operation === 'quotient') return call(operation, operands, BIGINT);
  const rule = operation === 'positiveRemainder' ? 'remainder' : operation;
  return call(operation, operands, decimalResult(rule, a, b));
}

/**
 * Beside a decimal, a number that is written out has only as many digits as it needs. One that was
 * folded to a literal, as `CAST(7 AS INT)` is, keeps those of its type.
 */
export function unfolded(
  [left, right]: Pair,
  nodes: readonly (syntax.Expression | undefined)[],
  { rules }: TypingContext,
): Pair {
  const restore = (value: Expression, other: Expression, node?: syntax.Expression): Expression => {
    const isFolded = value.kind === 'literal' && !isNumberAsWritten(node);
    return isFolded && value.type.kind === 'integer' && other.type.kind === 'decimal'
      ? widen(value, asDecimal(value.type, rules.numbers))
      : value;
  };
  return [restore(left, right, nodes[0]), restore(right, left, nodes[1])];
}

/** A minus belongs to the number, unless parentheses stand between them. */
function isNumberAsWritten(node: syntax.Expression | undefined): boolean {
  if (node?.kind !== 'unary') return node?.kind === 'number';
  return (
    node.operator === '-' &&
    node.operand.kind === 'number' &&
    node.operand.span.end === node.span.end
  );
}

function decimalTypeOf(operand: Expression, { rules }: TypingContext): DecimalType {
  if (operand.type.kind === 'decimal') return operand.type;
  const value = rules.numbers.narrowsIntegerLiterals ? exactValue(operand) : undefined;
  if (value !== undefined) return decimalType(digitCount(value), 0);
  return asDecimal(operand.type.kind === 'integer' ? operand.type : BIGINT, rules.numbers);
}

/** A number or an interval. */
export function asSigned(operand: Expression, context: TypingContext): Expression {
  return operand.type.kind === 'interval' ? operand : asNumber(operand, context);
}

export function bitwise(
  name: ScalarName,
  operands: readonly Expression[],
  context: TypingContext,
): Expression {
  const integers = operands.map((operand) => asInteger(operand, context));
  const { values, type } = unify(integers, context);
  return call(name, values, type);
}
