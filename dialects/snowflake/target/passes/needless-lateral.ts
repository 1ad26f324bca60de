import { copy } from '../../../../src/ir/nodes.js';
import { isCorrelated } from '../../../common/passes/correlation.js';
import { nodePass } from '../../../common/passes/forms.js';

export const needlessLateral = nodePass({
  name: 'needless-lateral',
  summary:
    'LATERAL is left out where the subquery reads nothing to its left, since Snowflake limits what a lateral subquery may hold.',
  occursIn: { derived: ({ lateral, query }) => lateral === true && !isCorrelated(query) },
  change: (node) => copy(node, { lateral: false }),
});
