import type { StatementRules } from '../../../src/target/statements.js';

export const flinkStatements: StatementRules = {
  // The translated queries work out computed columns for themselves.
  keeps: ({ dialect, keywords }) => dialect === 'flink' && keywords !== 'COMPUTED',
  tables: { informationalKey: ' NOT ENFORCED', comments: 'clause' },
  dropsTemporary: true,
  changes: { requires: 'on a connector that can change rows, and the job in batch mode' },
  schemas: {
    word: 'DATABASE',
    cascade: true,
    inCatalogs: true,
    use: 'USE ',
    useCatalog: 'USE CATALOG ',
    initial: 'default_database',
  },
};
