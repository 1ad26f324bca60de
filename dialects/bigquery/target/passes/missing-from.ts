import { nodePass } from '#common/passes/forms';
import { copy, derived, integer, item, select } from '#ir/build';
import type { Select } from '#ir/target-tree';
import { windowCallsIn } from '#rewrite/blocks/expressions';

function needsFrom(block: Select): boolean {
  const { from, where, groupBy, distinct, orderBy } = block;
  if (from !== undefined) return false;
  return (
    Boolean(where ?? groupBy ?? distinct) || orderBy.length > 0 || windowCallsIn(block).length > 0
  );
}

export const missingFrom = nodePass({
  name: 'missing-from',
  summary:
    'WHERE, DISTINCT, ORDER BY, aggregates and windows need a FROM, so a query without one reads a table of one row.',
  occursIn: { select: needsFrom },
  change: (block) => copy(block, { from: derived(select([item('one', integer(1))])) }),
});
