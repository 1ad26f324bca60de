import { nodePass } from '#common/passes/forms';
import { copy } from '#ir/build';
import { groupingSets, hasGroupingSets } from '#ir/inspect';
import type { Select } from '#ir/target-tree';
import { NO_SPAN } from '#text';

function mixesGroupings({ groupBy = [] }: Select): boolean {
  return groupBy.length > 1 && hasGroupingSets(groupBy);
}

export const oneGrouping = nodePass({
  name: 'one-grouping',
  summary:
    'ROLLUP, CUBE or GROUPING SETS must be the whole of GROUP BY, so a mixture is written as one list of grouping sets.',
  feature: 'groupingSets',
  occursIn: { select: mixesGroupings },
  change: (block) =>
    copy(block, {
      groupBy: [{ kind: 'sets', lists: groupingSets(block.groupBy ?? []), span: NO_SPAN }],
    }),
});
