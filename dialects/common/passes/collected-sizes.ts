import type { Call, Expression } from '#ir/target-tree';
import { BIGINT } from '#ir/types';
import type { Pass } from '#target';
import { aggregateLike } from '../trees.js';
import { overBarePartition } from '../warehouse/windows.js';
import { nodePass } from './forms.js';

/** The size of a partition's set of values is a distinct count. */
function distinctCountInstead({ args: [set] }: Call): Expression | undefined {
  if (set?.kind !== 'window' || set.name !== 'collect' || !set.distinct) return undefined;
  const bare = overBarePartition(set);
  return bare && aggregateLike(bare, 'count', set.args, BIGINT);
}

function measuresCollected({ name, args: [array] }: Call): boolean {
  return name === 'size' && (array?.kind === 'window' || array?.kind === 'aggregate');
}

/** `otherCount` is for a target whose mapping of `size` comes too late to find the other counts. */
export function collectedSizes(otherCount?: (args: Call['args']) => Expression | undefined): Pass {
  return nodePass({
    name: 'collected-sizes',
    summary:
      'The size of an array that is collected only to be measured becomes a count, where the engine can count the same values.',
    occursIn: { call: measuresCollected },
    change: (size) => distinctCountInstead(size) ?? otherCount?.(size.args) ?? size,
  });
}
