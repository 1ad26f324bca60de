import { groupingSets, hasGroupingSets } from '../../../../src/ir/grouping.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { Select } from '../../../../src/ir/target-tree.js';
import { NO_SPAN } from '../../../../src/text/span.js';
import { nodePass } from '../../../common/passes/forms.js';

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
