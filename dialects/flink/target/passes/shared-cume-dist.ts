import { blockPass } from '#common/passes/forms';
import { call, windowCall, windowSpec } from '#ir/build';
import { BIGINT, DOUBLE } from '#ir/types';
import { transformClauses, windowCallsIn } from '#rewrite/blocks/expressions';

export const sharedCumeDist = blockPass({
  name: 'shared-cume-dist',
  summary:
    'Beside another window function, CUME_DIST can miss peers, so it becomes a quotient of counts.',
  occursIn: { window: ({ name }) => name === 'cumeDist' },
  change(select) {
    if (windowCallsIn(select).length < 2) return select;
    return transformClauses(select, (node) => {
      if (node.kind !== 'window' || node.name !== 'cumeDist') return node;
      const { partitionBy, orderBy } = node.over;
      const counts = [orderBy, []].map((order) =>
        windowCall('count', [], windowSpec(partitionBy, order), BIGINT),
      );
      return call('divide', counts, DOUBLE, node.span);
    });
  },
});
