import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { collated } from '../collation.js';

export const characterSets: Pass = {
  name: 'character-sets',
  summary:
    'With --collation, text is converted to utf8mb4 before each COLLATE, since a column may have another character set.',
  ...eachNode(
    ['operator'],
    ({ operator }) => operator === 'COLLATE',
    (node, { options }) => (options.collation && node.args[0] ? collated(node.args[0]) : node),
  ),
};
