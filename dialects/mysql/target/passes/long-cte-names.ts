import { partsOf } from '../../../../src/ir/statement-parts.js';
import type { Cte, Query } from '../../../../src/ir/target-tree.js';
import { readTemplatedName } from '../../../../src/ir/templates.js';
import { nodesOf } from '../../../../src/ir/traverse.js';
import type { Pass } from '../../../../src/target/pass.js';

const LONGEST_TABLE_NAME = 64;

function isTooLong({ name }: Cte): boolean {
  return name.length > LONGEST_TABLE_NAME && !readTemplatedName(name);
}

function hasLongName({ ctes }: Query): boolean {
  return ctes.some(isTooLong);
}

export const longCteNames: Pass = {
  name: 'long-cte-names',
  summary: 'Only refuses the name of a CTE that is over 64 characters long, as MySQL does.',
  phase: 'review',
  occursIn: { select: hasLongName, setOperation: hasLongName },
  apply(statement, context) {
    const queries = partsOf(statement).flatMap((it) => nodesOf(it, 'select', 'setOperation'));
    const cte = queries.flatMap(({ ctes }) => ctes).find(isTooLong);
    const help = `Shorten it to ${LONGEST_TABLE_NAME} characters.`;
    if (cte) context.refuse(statement.span, `the name ${cte.name}`, help);
  },
};
