import { flatMap } from '#ir/lists';
import { partsOf } from '#ir/statement-parts';
import type { Cte } from '#ir/target-tree';
import { readTemplatedName } from '#ir/templates';
import { nodesOf } from '#ir/traverse';
import type { Pass } from '#target';

const LONGEST_TABLE_NAME = 64;

function isTooLong({ name }: Cte): boolean {
  return name.length > LONGEST_TABLE_NAME && !readTemplatedName(name);
}

export const longCteNames: Pass = {
  name: 'long-cte-names',
  summary: 'Only refuses the name of a CTE that is over 64 characters long, as MySQL does.',
  phase: 'review',
  apply(statement, context) {
    for (const part of partsOf(statement)) {
      const cte = flatMap(nodesOf(part, 'select', 'setOperation'), (it) => it.ctes).find(isTooLong);
      const help = `Shorten it to ${LONGEST_TABLE_NAME} characters.`;
      if (cte) context.refuse(statement.span, `the name ${cte.name}`, help);
    }
  },
};
