import { countingIdentity, type StatementRules } from '#target';

export const mysqlStatements: StatementRules = {
  tables: {
    defaults: true,
    generated: true,
    identity: countingIdentity('AUTO_INCREMENT UNIQUE'),
    checks: true,
    comments: 'clause',
    plainViews: true,
  },
  changes: {
    alias: true,
    leadingWith: true,
    secondTable: 'join',
    assignsInOrder: true,
    ownTable: 'subquery',
  },
  schemas: { word: 'SCHEMA', use: 'USE ' },
  variables: { set: 'SET @', read: (name) => `@${name}`, untyped: true },
};
