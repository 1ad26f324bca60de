import { call, windowCall, windowSpec } from '../../../../src/ir/build.js';
import type { Select } from '../../../../src/ir/target-tree.js';
import { BIGINT, DOUBLE } from '../../../../src/ir/types.js';
import { transformClauses, windowCallsIn } from '../../../../src/rewrite/blocks/expressions.js';
import { eachBlock } from '../../../../src/rewrite/rewrite.js';
import type { Pass } from '../../../../src/target/pass.js';

export const sharedCumeDist: Pass = {
  name: 'shared-cume-dist',
  summary:
    "Beside another window function, Flink's CUME_DIST can miss the row's peers, so it becomes " +
    'a quotient of two counts.',
  phase: 'prepare',
  occursIn: { window: ({ name }) => name === 'cumeDist' },
  apply: eachBlock(withoutSharedCumeDist),
};

function withoutSharedCumeDist(select: Select): Select {
  if (windowCallsIn(select).length < 2) return select;
  return transformClauses(select, (node) => {
    if (node.kind !== 'window' || node.name !== 'cumeDist') return node;
    const { partitionBy, orderBy } = node.over;
    const counts = [orderBy, []].map((order) =>
      windowCall('count', [], windowSpec(partitionBy, order), BIGINT),
    );
    return call('divide', counts, DOUBLE, node.span);
  });
}
