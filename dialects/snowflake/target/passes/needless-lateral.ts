import { copy } from '../../../../src/ir/nodes.js';
import type { Pass } from '../../../../src/target/pass.js';
import { isCorrelated } from '../../../common/passes/correlation.js';
import { eachNode } from '../../../common/passes/each-node.js';

export const needlessLateral: Pass = {
  name: 'needless-lateral',
  summary:
    'LATERAL is left out where the subquery reads nothing to its left, since Snowflake limits what a lateral subquery may hold.',
  ...eachNode(
    ['derived'],
    ({ lateral }) => lateral === true,
    (node) => (isCorrelated(node.query) ? node : copy(node, { lateral: false })),
  ),
};
