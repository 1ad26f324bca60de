import { casting, truncating } from '#common/conversions';
import { CATALOG_SCHEMAS, type StatementRules } from '#target';
import { exportRules } from './exports.js';

export const duckdbStatements: StatementRules = {
  tables: {
    defaults: true,
    generated: true,
    identity: 'sequence',
    checks: true,
    comments: 'statement',
  },
  insertsByName: true,
  temporarySchema: 'temp',
  conversions: { integer: truncating('trunc'), decimal: casting },
  alter: {
    ifExists: true,
    guardsColumns: true,
    addsWithout: ['notNull'],
    setType: 'TYPE',
    notNull: 'set',
    defaults: 'set',
    comments: 'statement',
    renamesInPlace: true,
    renamesView: 'ALTER VIEW',
  },
  exports: exportRules,
  changes: { alias: true, leadingWith: true, secondTable: 'from' },
  merge: {
    bySource: true,
    deletesOnce: true,
    computesAllClauses: true,
    all: { update: 'UPDATE BY NAME', insert: 'INSERT BY NAME' },
  },
  schemas: { ...CATALOG_SCHEMAS, useCatalog: 'USE ', initial: 'main' },
  functions: { form: 'macro', temporary: true, ifNotExists: true },
  variables: { set: 'SET VARIABLE ', read: (_, text) => `getvariable(${text})` },
  deployment: {
    transaction: { begin: 'BEGIN TRANSACTION', holds: 'all' },
    resetSchema: 'RESET search_path',
    builtInSchemas: ['main', 'temp', 'information_schema', 'pg_catalog'],
    createCatalog: (name) =>
      /^\w+$/.test(name) && !/^(main|temp|system|memory)$/i.test(name)
        ? `ATTACH IF NOT EXISTS '${name}.duckdb' AS `
        : undefined,
  },
};
