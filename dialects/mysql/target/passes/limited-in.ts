import { nodePass } from '#common/passes/forms';
import { copy, derived, select, star } from '#ir/build';
import type { Subquery } from '#ir/target-tree';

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
