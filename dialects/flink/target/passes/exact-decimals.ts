import type { Call, Cast, Expression } from '#ir/target-tree';
import { mapExpressions, nodesOf, transformKinds } from '#ir/traverse';
import { scaleOf } from '#ir/types';
import { castTo, type Pass } from '#target';
import { LEAST_SCALE } from '../numbers.js';

export const exactDecimals: Pass = {
  name: 'exact-decimals',
  summary:
    "Flink's SUM has 38 digits, and what is computed from it gives up digits after the point. " +
    "Where those matter, a computed operand is first cast to the source's narrower type.",
  phase: 'prepare',
  occursIn: { cast: addsFraction, call: needsEveryDigit },
  apply(query) {
    const stored = new Set(nodesOf(query, 'table').flatMap(({ columns }) => columns));
    const isExact = (it: Expression): boolean =>
      it.type.kind !== 'decimal' ||
      it.kind === 'literal' ||
      (it.kind === 'column' && stored.has(it.column)) ||
      (it.kind === 'cast' && (!it.implicit || isExact(it.operand)));
    const exact = (it: Expression): Expression =>
      isExact(it) ? it : castTo(it.type, it.kind === 'cast' ? it.operand : it);
    return transformKinds(query, {
      cast: (node) => (addsFraction(node) ? exact(node) : node),
      call: (node) => (needsEveryDigit(node) ? mapExpressions(node, exact) : node),
    });
  },
};

function addsFraction({ implicit, operand, type }: Cast): boolean {
  return (
    implicit === true && operand.type.kind === 'decimal' && scaleOf(operand.type) < scaleOf(type)
  );
}

function needsEveryDigit({ name, type }: Call): boolean {
  return type.kind === 'decimal' && (name === 'divide' || type.scale > LEAST_SCALE);
}
