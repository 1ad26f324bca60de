// The names and comments that MySQL's data dictionary cannot hold.
import { walkStatement } from '../../../src/ir/statement-parts.js';
import type { Statement } from '../../../src/ir/statement.js';
import { readTemplatedName } from '../../../src/ir/templates.js';
import { isQuery } from '../../../src/ir/traverse.js';
import type { Site } from '../../../src/target/target.js';
import { nameQuoter, quoteWith } from '../../common/syntax.js';

const LONGEST_TABLE_NAME = 64;

/** The dictionary's character set ends at U+FFFF. */
const NOT_STORED = /[\0\u{10000}-\u{10ffff}]/u;

/** MySQL drops spaces and controls from the start of an alias, and rejects a space at a name's end. */
const IMPOSSIBLE_NAME = new RegExp(`^$|^[\\0- \\x7f]|[\\t-\\r ]$|${NOT_STORED.source}`, 'u');

export const quoteName = nameQuoter('MySQL', quoteWith('`'), IMPOSSIBLE_NAME);

export function reviewNames(statement: Statement, site: Site<Statement>): void {
  walkStatement(statement, (node) => {
    for (const { name } of isQuery(node) ? node.ctes : []) {
      if (name.length <= LONGEST_TABLE_NAME || readTemplatedName(name)) continue;
      site.refuse(`the name ${name}`, `Shorten it to ${LONGEST_TABLE_NAME} characters.`);
    }
    return true;
  });
  if (statement.kind !== 'createTable') return;
  if ([statement, ...statement.columns].some(({ comment }) => NOT_STORED.test(comment ?? ''))) {
    const message =
      'MySQL cannot store an emoji, or another character past U+FFFF, or a NUL in a COMMENT.';
    site.warn('comment-changed', message, 'Take it out, or accept the changed comment.');
  }
}
