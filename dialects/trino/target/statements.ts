import { truncating } from '#common/conversions';
import { CATALOG_SCHEMAS, type StatementRules } from '#target';

export const trinoStatements: StatementRules = {
  tables: { comments: 'clause' },
  conversions: { integer: truncating('truncate') },
  alter: {
    ifExists: true,
    guardsColumns: true,
    addsWithout: ['notNull'],
    setType: 'SET DATA TYPE',
    comments: 'statement',
    renamesView: 'ALTER VIEW',
    addsToSome: true,
    requires: 'in a connector that can change columns, such as Iceberg or Delta Lake',
  },
  filesHelp: 'Create a Hive table WITH (external_location = ...) over them, and read that.',
  changes: {},
  merge: { deletesOnce: true },
  schemas: CATALOG_SCHEMAS,
  variables: 'tables',
};
