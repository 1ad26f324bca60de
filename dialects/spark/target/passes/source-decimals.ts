import { copy } from '#ir/build';
import { asDecimal, cappedDecimal, decimalResult, roundedDecimal } from '#ir/decimal-types';
import { exactValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { mapExpressions, nodesOf, transformKinds } from '#ir/traverse';
import { decimalType, sameType, scaleOf, UNKNOWN, type DecimalType, type SqlType } from '#ir/types';
import { castTo, type Pass, type RowsCall } from '#target';
import { uncast } from '../calls.js';

export const sourceDecimals: Pass = {
  name: 'source-decimals',
  summary:
    "The scale of a quotient or a long product depends on its operands' types. Where Spark " +
    'types some decimal otherwise than the source, those operands are cast.',
  phase: 'prepare',
  occursIn: { call: losesDigits },
  apply(query) {
    if (!nodesOf(query, 'call', 'aggregate', 'window').some(hasOtherType)) return query;
    const stored = new Set(nodesOf(query, 'table').flatMap(({ columns }) => columns));
    const stated = (operand: Expression): Expression => {
      if (operand.kind === 'cast') return copy(operand, { implicit: false });
      const isStored = operand.kind === 'column' && stored.has(operand.column);
      const isOwnType =
        operand.kind === 'literal' && sameType(operandType(operand) ?? UNKNOWN, operand.type);
      const isPlain = isStored || isOwnType;
      return isPlain ? operand : castTo(operand.type, operand);
    };
    return transformKinds(query, {
      call: (node) => (losesDigits(node) ? mapExpressions(node, stated) : node),
    });
  },
};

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
  return digits ? decimalType(digits, 0) : asDecimal(type, { bigintDigits: 20 });
}

/** Undefined for the functions that have no rule of their own. */
function typeInSpark(node: Call | RowsCall): SqlType | undefined {
  const [first, ...rest] = node.args.flatMap((arg) => operandType(arg) ?? []);
  if (first === undefined) return undefined;
  if (node.name === 'sum') return cappedDecimal(first.precision + 10, first.scale);
  if (node.name === 'round') return roundedDecimal(first, Number(exactValue(node.args[1])));
  if (node.name === 'floor' || node.name === 'ceil') return roundedDecimal(first, 0);
  const operation = OPERATIONS.find((name) => name === node.name);
  return operation && rest.reduce((a, b) => decimalResult(operation, a, b), first);
}

function hasOtherType(node: Call | RowsCall): boolean {
  return node.type.kind === 'decimal' && !sameType(typeInSpark(node) ?? node.type, node.type);
}

function losesDigits({ name, args, type }: Call): boolean {
  if (type.kind !== 'decimal') return false;
  const exactScale = args.reduce((sum, arg) => sum + scaleOf(arg.type), 0);
  return name === 'divide' || (name === 'multiply' && scaleOf(type) < exactScale);
}
