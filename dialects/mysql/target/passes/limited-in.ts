import { derived, select, star } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { Subquery } from '../../../../src/ir/target-tree.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

function isLimitedIn({ test, query }: Subquery): boolean {
  return test === 'in' && (query.limit ?? query.offset) !== undefined;
}

export const limitedIn: Pass = {
  name: 'limited-in',
  summary: 'The subquery of IN takes no LIMIT, so one that has it is put inside another.',
  ...eachNode(['subquery'], isLimitedIn, (subquery) => {
    const page = derived(subquery.query);
    return copy(subquery, { query: select([star(page.columns)], page) });
  }),
};
