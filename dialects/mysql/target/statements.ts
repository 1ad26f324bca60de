import { casting, truncating } from '#common/conversions';
import { integer } from '#ir/build';
import { countingIdentity, type StatementRules } from '#target';
import { exportRules, loadRules } from './files.js';

export const mysqlStatements: StatementRules = {
  tables: {
    defaults: true,
    generated: true,
    generatesInOrder: true,
    identity: countingIdentity('AUTO_INCREMENT UNIQUE'),
    checks: true,
    comments: 'clause',
    plainViews: true,
  },
  conversions: { integer: truncating('truncate', integer(0)), date: casting },
  alter: { positions: true, modify: 'MODIFY COLUMN', renamesView: 'RENAME TABLE' },
  exports: exportRules,
  loads: loadRules,
  filesHelp: 'Create a table with their columns, and load one CSV file at a time with COPY INTO.',
  changes: {
    alias: true,
    leadingWith: true,
    secondTable: 'join',
    assignsInOrder: true,
    ownTable: 'subquery',
  },
  // TEXT cannot be a key, and a VARCHAR would put a limit on the source's strings.
  upserts: {
    clause: 'ON DUPLICATE KEY',
    keyTypes: ['boolean', 'integer', 'decimal', 'date', 'timestamp'],
  },
  schemas: { word: 'SCHEMA', use: 'USE ' },
  variables: { set: 'SET @', read: (name) => `@${name}`, untyped: true },
  deployment: { transaction: { begin: 'START TRANSACTION', holds: 'rows' } },
};
