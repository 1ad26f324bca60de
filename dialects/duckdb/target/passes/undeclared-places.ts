// What `kept-places` mends with a cast cannot be mended where a decimal's type is unknown.
import { nodePass } from '#common/passes/forms';
import { alikeValues } from '#ir/alike-values';
import { reference } from '#ir/build';
import {
  exactValue,
  isUnknown,
  outputColumns,
  sameExpression,
  withoutImplicitCast,
} from '#ir/inspect';
import type { Lineage } from '#ir/lineage';
import type { Column, Expression, Join, Phase, SetOperation } from '#ir/target-tree';
import { isFunctionCall } from '#ir/traverse';
import { COMPARISONS } from '#rewrite/spell/number-types';
import type { RewriteContext } from '#target';

const WIDENING: ReadonlySet<string> = new Set(['sum', 'round', 'roundEven', 'truncate']);
const ARITHMETIC: ReadonlySet<string> = new Set(['add', 'subtract', 'multiply', 'negate', 'abs']);

function mayBeDecimal({ type }: Pick<Column, 'type'>): boolean {
  return type.kind === 'decimal' || type.kind === 'unknown';
}

/** DuckDB compares decimals of any two types exactly. */
function choicesOf(node: Expression): readonly Expression[] {
  if (node.kind === 'call' && COMPARISONS.has(node.name)) return [];
  return node.kind === 'call' && node.name === 'array' ? node.args : alikeValues(node);
}

function choosesDecimals(node: Expression): boolean {
  const choices = choicesOf(node);
  return choices.some(isUnknown) && choices.filter(mayBeDecimal).length > 1;
}

function isWide(given: Expression, lineage: Lineage<Phase>, seen = new Set<Expression>()): boolean {
  const value = withoutImplicitCast(given);
  if (value.type.kind !== 'unknown' || seen.has(value)) return false;
  seen.add(value);
  let parts: readonly Expression[] = alikeValues(value);
  if (value.kind === 'column') parts = lineage.valuesOf(value.column);
  if (isFunctionCall(value) && ARITHMETIC.has(value.name)) parts = value.args;
  const widens = isFunctionCall(value) && WIDENING.has(value.name);
  return widens || parts.some((part) => isWide(part, lineage, seen));
}

function mayHaveFraction(value: Expression): boolean {
  const { type } = value;
  if (type.kind !== 'decimal') return type.kind === 'unknown';
  return type.scale > 0 && (exactValue(value) ?? 1n) % 10n ** BigInt(type.scale) !== 0n;
}

/** Whether both are one column or its sum, and so have its places. */
function haveSamePlaces(a: Expression, b: Expression, lineage: Lineage<Phase>): boolean {
  const summed = (given: Expression): Expression => {
    const value = lineage.origin(given);
    const inner = isFunctionCall(value) && value.name === 'sum' ? value.args[0] : undefined;
    return inner === undefined ? value : summed(inner);
  };
  const [first, second] = [summed(a), summed(b)];
  if (first.kind !== 'column' || second.kind !== 'column') return sameExpression(first, second);
  return first.column.undeclared?.join() === second.column.undeclared?.join();
}

function warnOfUnknownPlaces(values: readonly Expression[], context: RewriteContext): void {
  const { lineage } = context;
  const wide = values.find((it) => isWide(it, lineage));
  if (wide === undefined) return;
  const others = values.map(withoutImplicitCast).filter(mayHaveFraction);
  if (others.every((it) => haveSamePlaces(it, wide, lineage))) return;
  context
    .site(wide, wide.span)
    .assumeType(wide, 'not a DECIMAL with fewer places than the values beside it');
}

/** The lists of values that must share a type. */
function sharingValues(
  node: Expression | SetOperation | Join,
  lineage: Lineage<Phase>,
): (readonly Expression[])[] {
  switch (node.kind) {
    case 'setOperation':
      return node.columns.map((column) => lineage.valuesOf(column));
    case 'subquery':
      return outputColumns(node.query).map((column, at) => [
        ...node.operands.slice(at, at + 1),
        ...lineage.valuesOf(column),
      ]);
    case 'join':
      return node.steps.flatMap(({ using = [], span }) =>
        using.map(({ left, right }) => [reference(left, span), reference(right, span)]),
      );
    default:
      return [choicesOf(node)];
  }
}

export const undeclaredPlaces = nodePass({
  name: 'undeclared-places',
  summary:
    'In a CASE, COALESCE, UNION or IN, a sum of decimals rounds those beside it to its own places. Where its type is unknown, that draws a warning.',
  occursIn: {
    call: choosesDecimals,
    case: choosesDecimals,
    window: choosesDecimals,
    setOperation: ({ columns }) => columns.some(isUnknown),
    subquery: ({ operands }) => operands.some(mayBeDecimal),
    join: ({ steps }) => steps.some(({ type, using }) => type === 'full' && using !== undefined),
  },
  change(node, context) {
    for (const values of sharingValues(node, context.lineage)) warnOfUnknownPlaces(values, context);
    return node;
  },
});
