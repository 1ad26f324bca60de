import type { StatementRules } from '../../../src/target/statements.js';

export const trinoStatements: StatementRules = {
  tables: { comments: 'clause' },
  changes: {},
  merge: {},
  schemas: { word: 'SCHEMA', cascade: true, inCatalogs: true, use: 'USE ' },
  variables: 'tables',
};
