import { flatMap } from '../../../../src/ir/lists.js';
import { partsOf } from '../../../../src/ir/statement-parts.js';
import type { Cte } from '../../../../src/ir/target-tree.js';
import { readTemplatedName } from '../../../../src/ir/templates.js';
import { nodesOf } from '../../../../src/ir/traverse.js';
import type { Pass } from '../../../../src/target/pass.js';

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
