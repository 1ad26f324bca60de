import { ascending, copy, integer, nullLiteral } from '#ir/build';
import { WINDOW_FUNCTIONS } from '#ir/catalogue/index';
import type { WindowCall } from '#ir/target-tree';
import { coversPartition } from '#rewrite/windows/frames';
import { nodePass } from './forms.js';

function lacksOrder({ name, over }: WindowCall): boolean {
  if (over.orderBy.length > 0) return false;
  return name in WINDOW_FUNCTIONS || name === 'first' || name === 'last' || !coversPartition(over);
}

export const windowOrder = nodePass({
  name: 'window-order',
  summary:
    'A frame, and a function that ranks or picks a row, needs an ORDER BY, so a window without one is ordered by a constant.',
  occursIn: { window: lacksOrder },
  change: (window) =>
    copy(window, { over: { ...window.over, orderBy: [ascending(integer(1))], name: undefined } }),
});

export const unorderedOffsets = nodePass({
  name: 'unordered-offsets',
  summary: 'lag and lead need an ORDER BY, so a window that has none is ordered by NULL.',
  occursIn: {
    window: ({ name, over }) => (name === 'lag' || name === 'lead') && over.orderBy.length === 0,
  },
  change: (node) => copy(node, { over: { ...node.over, orderBy: [ascending(nullLiteral())] } }),
});
