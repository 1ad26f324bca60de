import { copy } from '../../../../src/ir/nodes.js';
import { containsAggregate } from '../../../../src/ir/properties.js';
import type { WindowCall } from '../../../../src/ir/target-tree.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

export const aggregatesInNamedWindows: Pass = {
  name: 'aggregates-in-named-windows',
  summary:
    'Flink does not look for aggregates in a WINDOW clause, so a window that has one is written ' +
    'out at each use.',
  ...eachNode(['window'], namesAggregate, (it) =>
    copy(it, { over: { ...it.over, name: undefined } }),
  ),
};

function namesAggregate({ over: { name, partitionBy, orderBy } }: WindowCall): boolean {
  if (name === undefined) return false;
  return [...partitionBy, ...orderBy.map(({ expression }) => expression)].some(containsAggregate);
}
