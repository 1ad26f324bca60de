import { ascending, nullLiteral } from '../../../src/ir/build.js';
import { copy } from '../../../src/ir/nodes.js';
import type { Pass } from '../../../src/target/pass.js';
import { eachNode } from './each-node.js';

export const unorderedOffsets: Pass = {
  name: 'unordered-offsets',
  summary: 'lag and lead need an ORDER BY, so a window that has none is ordered by NULL.',
  ...eachNode(
    ['window'],
    ({ name, over }) => (name === 'lag' || name === 'lead') && over.orderBy.length === 0,
    (node) => copy(node, { over: { ...node.over, orderBy: [ascending(nullLiteral())] } }),
  ),
};
