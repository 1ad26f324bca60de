import { nodePass } from '#common/passes/forms';
import { allOf, conjuncts, copy } from '#ir/build';
import { exactValue, hasGroupingSets } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { argumentsOf } from '../calls.js';

export const emptyInputGuard = nodePass({
  name: 'empty-input-guard',
  summary: "Spark gives no grand total over no rows, so transom's HAVING for that is left out.",
  occursIn: {
    select: ({ groupBy, having }) => hasGroupingSets(groupBy) && conjuncts(having).some(isGuard),
  },
  change: (select) =>
    copy(select, { having: allOf(conjuncts(select.having).filter((it) => !isGuard(it))) }),
});

function isGuard(condition: Expression): boolean {
  const [count, zero] = argumentsOf(condition, 'greater');
  const countsRows = count?.kind === 'aggregate' && count.name === 'count' && !count.filter;
  return (
    countsRows &&
    count.args.length === 0 &&
    exactValue(zero) === 0n &&
    condition.kind === 'call' &&
    condition.origin === 'transom'
  );
}
