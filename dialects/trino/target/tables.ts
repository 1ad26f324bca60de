// The columns of CREATE TABLE.
import type { Expression } from '../../../src/ir/expression.js';
import type { Query } from '../../../src/ir/query.js';
import type { Statement } from '../../../src/ir/statement.js';
import { transformSelects } from '../../../src/ir/traverse.js';
import { STRING } from '../../../src/ir/types.js';
import { usedColumns } from '../../../src/rewrite/blocks/columns.js';
import { castTo } from '../../../src/target/native.js';
import type { Site } from '../../../src/target/target.js';

export function finish(statement: Statement, site: Site<Statement>): Statement {
  if (statement.kind !== 'createTable') return statement;
  if (statement.query !== undefined)
    return { ...statement, query: withUnboundedText(statement.query) };
  if (statement.columns.some((column) => column.default)) {
    site.refuse("a column's DEFAULT", 'Remove it, and give the value in each INSERT.');
  }
  if (statement.columns.every(({ nullable }) => nullable)) return statement;
  site.note(
    'not-null-dropped',
    "NOT NULL is left out, since several of Trino's connectors reject it.",
    'Put it back if yours supports it.',
  );
  return { ...statement, columns: statement.columns.map((it) => ({ ...it, nullable: true })) };
}

/** Whether the text comes from literals alone, whose type is only as long as they are. */
function isBounded(value: Expression): boolean {
  if (value.kind === 'cast') return false;
  if (value.kind !== 'case') return usedColumns(value).size === 0;
  return [...value.arms.map(({ then }) => then), value.otherwise].every(
    (it) => !it || isBounded(it),
  );
}

/** A column made from `'a'` would be a VARCHAR(1), and reject longer text later. */
function withUnboundedText(query: Query): Query {
  return transformSelects(query, (select) => ({
    ...select,
    items: select.items.map((item) =>
      item.kind === 'expression' && item.column.type.kind === 'string' && isBounded(item.expression)
        ? { ...item, expression: castTo(STRING, item.expression) }
        : item,
    ),
  }));
}
