import type { TableName } from '#ir/target-tree';
import type { Pass } from '#target';
import { nodesOfQuery } from './forms.js';

export const catalogNames: Pass = {
  name: 'catalog-names',
  summary: 'Only warns of a name in three parts, since the engine has no catalogs.',
  phase: 'review',
  apply(statement, context) {
    const checkName = ({ parts }: TableName): void => {
      if (parts.length <= 2) return;
      const name = parts.map((it) => it.text).join('.');
      const message = `${context.target.title} has no catalogs, so it will not find ${name}.`;
      const help = 'Give it a shorter name with the renames setting.';
      context.warn(statement.span, 'catalog-in-name', message, help);
    };
    if ('name' in statement) checkName(statement.name);
    if ('table' in statement) checkName(statement.table);
    for (const table of nodesOfQuery(statement, 'table')) checkName(table.name);
  },
};
