import { CATALOG_SCHEMAS, type StatementRules } from '#target';

export const trinoStatements: StatementRules = {
  tables: { comments: 'clause' },
  changes: {},
  merge: {},
  schemas: CATALOG_SCHEMAS,
  variables: 'tables',
};
