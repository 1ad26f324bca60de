import { nodePass } from '#common/passes/forms';
import { copy } from '#ir/build';
import { containsAggregate } from '#ir/inspect';
import type { WindowCall } from '#ir/target-tree';

export const aggregatesInNamedWindows = nodePass({
  name: 'aggregates-in-named-windows',
  summary: 'Flink finds no aggregates in a WINDOW clause, so such a window is written at each use.',
  occursIn: { window: namesAggregate },
  change: (it) => copy(it, { over: { ...it.over, name: undefined } }),
});

function namesAggregate({ over: { name, partitionBy, orderBy } }: WindowCall): boolean {
  if (name === undefined) return false;
  return [...partitionBy, ...orderBy.map(({ expression }) => expression)].some(containsAggregate);
}
