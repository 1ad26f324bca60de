import { outputColumns } from '#ir/inspect';
import type { Query, Statement } from '#ir/target-tree';
import { queryOf } from '#ir/traverse';
import type { Pass } from '#target';
import { resultItems } from './null-elements.js';

const NOT_IN_COLUMN_NAMES = /[!"$()*,./;?@[\\\]^`{}~]/;

function namesGiven(statement: Statement, query: Query | undefined): string[] {
  if (query === undefined) {
    return statement.kind === 'createTable' ? statement.columns.map(({ name }) => name) : [];
  }
  if (statement.kind === 'insert') return [];
  const unnamed = resultItems(query).filter(({ naming }) => naming === 'invented');
  const names = outputColumns(query).flatMap((it) => (it.wildcard ? [] : [it.name]));
  if (statement.kind !== 'query') return names;
  return names.filter((name) => !unnamed.some(({ column }) => column.name === name));
}

export const columnNames: Pass = {
  name: 'column-names',
  summary:
    'Only refuses the name of a result or stored column that holds a character that BigQuery forbids, such as a dot or a parenthesis.',
  phase: 'review',
  apply(statement, context) {
    const illegal = namesGiven(statement, queryOf(statement)).find((name) =>
      NOT_IN_COLUMN_NAMES.test(name),
    );
    const help = 'Give it an alias of letters, digits and underscores.';
    if (illegal !== undefined) context.refuse(statement.span, `the column name ${illegal}`, help);
  },
};
