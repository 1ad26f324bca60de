import { nodesOfQuery } from '#common/passes/forms';
import { readTemplatedName } from '#ir/templates';
import type { Pass } from '#target';

const LONGEST_NAME_IN_BYTES = 63;

const encoder = new TextEncoder();

function isTooLong(name: string): boolean {
  // No UTF-16 unit takes more than three bytes.
  if (name.length * 3 <= LONGEST_NAME_IN_BYTES || readTemplatedName(name)) return false;
  return encoder.encode(name).length > LONGEST_NAME_IN_BYTES;
}

export const longNames: Pass = {
  name: 'long-names',
  summary:
    'Only refuses the name of a column or CTE that is over 63 bytes long. PostgreSQL would cut it short without a word, which renames it or makes two alike.',
  phase: 'review',
  apply(statement, context) {
    const checkName = ({ name }: { name: string }): void => {
      if (!isTooLong(name)) return;
      const help = `Shorten it to ${LONGEST_NAME_IN_BYTES} bytes.`;
      context.refuse(statement.span, `the name ${name}`, help);
    };
    if (statement.kind === 'createTable' && !statement.query) statement.columns.forEach(checkName);
    for (const node of nodesOfQuery(statement, 'select', 'setOperation')) {
      node.ctes.forEach(checkName);
      for (const item of node.kind === 'select' ? node.items : []) {
        if (item.kind === 'expression' && item.naming !== 'invented') checkName(item.column);
      }
    }
  },
};
