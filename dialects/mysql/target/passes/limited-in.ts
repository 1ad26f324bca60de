import { derived, select, star } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { Subquery } from '../../../../src/ir/target-tree.js';
import { nodePass } from '../../../common/passes/forms.js';

function isLimitedIn({ test, query }: Subquery): boolean {
  return test === 'in' && (query.limit ?? query.offset) !== undefined;
}

export const limitedIn = nodePass({
  name: 'limited-in',
  summary: 'The subquery of IN takes no LIMIT, so one that has it is put inside another.',
  occursIn: { subquery: isLimitedIn },
  change: (subquery) => {
    const page = derived(subquery.query);
    return copy(subquery, { query: select([star(page.columns)], page) });
  },
});
