// In `x * (a / b)`, the source does not divide where x is NULL, so b may be zero there.
import { call, copy, integer, literal } from '#ir/build';
import { FUNCTIONS } from '#ir/catalogue/index';
import { sameExpression } from '#ir/equality';
import { DIVISIONS, failingDivisor, mayBeNumber } from '#ir/failures';
import { isCatalogued, mayBeNull } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { nodePass } from './forms.js';

function isStrict({ name }: Call): boolean {
  return isCatalogued(name) && FUNCTIONS[name].nulls === 'strict';
}

/** A key of GROUP BY is computed for every row, and must read the same wherever it stands. */
function guarded(value: Expression, groupKeys: readonly Expression[]): Expression {
  if (!divides(value) || groupKeys.some((key) => sameExpression(key, value))) return value;
  if (value.kind === 'cast') return copy(value, { operand: guarded(value.operand, groupKeys) });
  if (value.kind !== 'call') return value;
  const divisor = failingDivisor(value);
  const args = value.args.map((arg) => guarded(arg, groupKeys));
  if (divisor && args[1]) args[1] = unlessZero(args[1]);
  return copy(value, { args });
}

function unlessZero(value: Expression): Expression {
  if (value.kind === 'cast' && value.implicit && mayBeNumber(value.operand))
    return copy(value, { operand: unlessZero(value.operand) });
  const { type } = value;
  const zero = type.kind === 'unknown' ? integer(0) : literal(type.kind === 'float' ? 0 : 0n, type);
  return call('nullIf', [value, zero], type);
}

function divides(value: Expression): boolean {
  if (value.kind === 'cast') return divides(value.operand);
  return value.kind === 'call' && (!!failingDivisor(value) || value.args.some(divides));
}

/** The operand that the source passes over where the other is NULL. A divisor is computed first. */
function skippedPosition(node: Call): number | undefined {
  const later = DIVISIONS.includes(node.name) ? 0 : 1;
  const [first, second] = [node.args[1 - later], node.args[later]];
  if (node.args.length !== 2 || !first || !second || !isStrict(node)) return undefined;
  return divides(second) && mayBeNull(first) ? later : undefined;
}

export const skippedDivisions = nodePass({
  name: 'skipped-divisions',
  summary:
    'The source passes over a division where the operand beside it is NULL. The target does not, so a divisor of zero is made NULL there.',
  occursIn: { call: (node) => skippedPosition(node) !== undefined },
  change(node, { lineage }) {
    const position = skippedPosition(node);
    const args = node.args.map((it, at) => (at === position ? guarded(it, lineage.groupKeys) : it));
    return copy(node, { args });
  },
});
