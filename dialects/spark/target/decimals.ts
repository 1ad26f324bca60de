// The scale of a quotient depends on the precision of its operands. Where Spark gives some decimal
// another type than the source does, the operands that decide a scale say their types.
import type { Call, Expression } from '../../../src/ir/expression.js';
import { exactValue } from '../../../src/ir/properties.js';
import type { Query } from '../../../src/ir/query.js';
import { transformExpressions, walk, type Node } from '../../../src/ir/traverse.js';
import {
  decimalType,
  sameType,
  UNKNOWN,
  type DecimalType,
  type SqlType,
} from '../../../src/ir/types.js';
import {
  asDecimal,
  cappedDecimal,
  decimalResult,
  roundedDecimal,
} from '../../../src/lower/scalar/decimals.js';
import { castTo } from '../../../src/target/native.js';
import { databricksScalarRules } from '../../databricks/source/scalar-rules.js';
import { scaleOf } from '../../common/standard.js';
import { uncast } from './calls.js';

const OPERATIONS = ['add', 'subtract', 'multiply', 'divide', 'remainder'] as const;

/** Spark counts no zero before the point. */
function literalType(literal: Expression, { scale }: DecimalType): DecimalType {
  const digits = String(exactValue(literal)).replace('-', '').length;
  return decimalType(Math.max(digits, scale), scale);
}

/** The type that Spark's arithmetic takes an operand to have, once its implicit cast is gone. */
function operandType(operand: Expression): DecimalType | undefined {
  const bare = uncast(operand);
  const { type } = bare;
  if (bare.kind === 'literal' && type.kind === 'decimal') return literalType(bare, type);
  if (type.kind !== 'integer') return type.kind === 'decimal' ? type : undefined;
  const digits = exactValue(bare)?.toString().replace('-', '').length;
  return digits ? decimalType(digits, 0) : asDecimal(type, databricksScalarRules.numbers);
}

/** Undefined for the functions that have no rule of their own. */
function typeInSpark(node: Expression): SqlType | undefined {
  if (node.kind !== 'call' && node.kind !== 'aggregate' && node.kind !== 'window') return undefined;
  const [first, ...rest] = node.args.flatMap((arg) => operandType(arg) ?? []);
  if (first === undefined) return undefined;
  if (node.name === 'sum') return cappedDecimal(first.precision + 10, first.scale);
  if (node.name === 'round') return roundedDecimal(first, Number(exactValue(node.args[1])));
  if (node.name === 'floor' || node.name === 'ceil') return roundedDecimal(first, 0);
  const operation = OPERATIONS.find((name) => name === node.name);
  return operation && rest.reduce((a, b) => decimalResult(operation, a, b), first);
}

function hasOtherType(node: Node): boolean {
  if (!('type' in node) || node.type.kind !== 'decimal') return false;
  return !sameType(typeInSpark(node) ?? node.type, node.type);
}

function losesDigits({ name, args, type }: Call): boolean {
  const exactScale = args.reduce((sum, arg) => sum + scaleOf(arg.type), 0);
  return name === 'divide' || (name === 'multiply' && scaleOf(type) < exactScale);
}

export function withSourceDecimals(query: Query): Query {
  const stored = new Set<unknown>();
  let differs = false;
  walk(query, (node) => {
    if (node.kind === 'table') node.columns.forEach((column) => stored.add(column));
    differs ||= hasOtherType(node);
    return true;
  });
  if (!differs) return query;
  const stated = (operand: Expression): Expression => {
    if (operand.kind === 'cast') return { ...operand, implicit: false };
    const isStored = operand.kind === 'column' && stored.has(operand.column);
    const isOwnType =
      operand.kind === 'literal' && sameType(operandType(operand) ?? UNKNOWN, operand.type);
    const isPlain = isStored || isOwnType;
    return isPlain ? operand : castTo(operand.type, operand);
  };
  return transformExpressions(query, (node) =>
    node.kind === 'call' && node.type.kind === 'decimal' && losesDigits(node)
      ? { ...node, args: node.args.map(stated) }
      : node,
  );
}
