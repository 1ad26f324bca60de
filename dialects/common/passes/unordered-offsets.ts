import { ascending, nullLiteral } from '../../../src/ir/build.js';
import { copy } from '../../../src/ir/nodes.js';
import { nodePass } from './forms.js';

export const unorderedOffsets = nodePass({
  name: 'unordered-offsets',
  summary: 'lag and lead need an ORDER BY, so a window that has none is ordered by NULL.',
  occursIn: {
    window: ({ name, over }) => (name === 'lag' || name === 'lead') && over.orderBy.length === 0,
  },
  change: (node) => copy(node, { over: { ...node.over, orderBy: [ascending(nullLiteral())] } }),
});
