// PostgreSQL cuts a long name short without a word, which renames a column or makes two alike.
import { walkStatement } from '../../../../src/ir/statement-parts.js';
import type { Statement } from '../../../../src/ir/statement.js';
import { readTemplatedName } from '../../../../src/ir/templates.js';
import { isQuery } from '../../../../src/ir/traverse.js';
import type { Site } from '../../../../src/target/target.js';

const LONGEST_NAME_IN_BYTES = 63;

const encoder = new TextEncoder();

function isTooLong(name: string): boolean {
  // No UTF-16 unit takes more than three bytes.
  if (name.length * 3 <= LONGEST_NAME_IN_BYTES || readTemplatedName(name)) return false;
  return encoder.encode(name).length > LONGEST_NAME_IN_BYTES;
}

export function review(statement: Statement, site: Site<Statement>): void {
  const checkName = ({ name }: { name: string }): void => {
    if (!isTooLong(name)) return;
    site.refuse(`the name ${name}`, `Shorten it to ${LONGEST_NAME_IN_BYTES} bytes.`);
  };
  if (statement.kind === 'createTable' && !statement.query) statement.columns.forEach(checkName);
  walkStatement(statement, (node) => {
    if (isQuery(node)) node.ctes.forEach(checkName);
    for (const item of node.kind === 'select' ? node.items : []) {
      if (item.kind === 'expression' && item.naming !== 'invented') checkName(item.column);
    }
    return true;
  });
}
