import { windowPass } from '#common/passes/forms';
import { ascending, call, copy, literal } from '#ir/build';
import { readsFrame } from '#ir/catalogue/index';
import { DOUBLE } from '#ir/types';
import { coversPartition } from '#rewrite/windows/frames';

export const unorderedWindows = windowPass({
  name: 'unordered-windows',
  summary:
    'Flink wants an order that is not a constant, even where any order will do. Such a window ' +
    'is given one, and a rank among peers becomes its value.',
  occursIn: {
    window: ({ name, over }) =>
      over.orderBy.length === 0 && !(readsFrame(name) && coversPartition(over)),
  },
  change(window) {
    const { name, over, type, span } = window;
    const rank = RANKS_OF_PEERS.get(name);
    if (rank !== undefined) return literal(type.kind === 'float' ? rank : BigInt(rank), type, span);
    const key = over.partitionBy[0] ?? call('random', [], DOUBLE);
    return copy(window, { over: { ...over, orderBy: [ascending(key)], name: undefined } });
  },
});

/** What each rank is where all rows are peers. */
const RANKS_OF_PEERS = new Map([
  ['rank', 1],
  ['denseRank', 1],
  ['percentRank', 0],
  ['cumeDist', 1],
]);
