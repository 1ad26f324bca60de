import { nodePass } from '#common/passes/forms';
import { collated } from '../collation.js';

export const characterSets = nodePass({
  name: 'character-sets',
  summary:
    'With --collation, text is converted to utf8mb4 before each COLLATE, since a column may have another character set.',
  occursIn: { operator: ({ operator }) => operator === 'COLLATE' },
  change: (node, { options }) =>
    options.collation && node.args[0] ? collated(node.args[0]) : node,
});
