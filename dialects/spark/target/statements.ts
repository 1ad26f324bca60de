import { CATALOG_SCHEMAS, type AlterRules, type StatementRules } from '#target';
import { quoteText } from './literals.js';
import { names } from './names.js';

/** What Spark shares of the clauses that only Databricks and Spark understand. */
const SHARED_WITH_DATABRICKS = new Set([
  ...['PARTITIONED BY', 'SET', 'CACHE TABLE', 'CACHE LAZY TABLE'],
  ...['DIRECTORY', 'FILE PATH', 'LOAD DATA', 'DROP PARTITION'],
]);

/** What Spark reads only for the tables of Delta Lake and the like. */
const NEEDS_TABLE_FORMAT = new Set(['MATERIALIZED', 'REPLACE WHERE']);

export const SPARK_ALTER: AlterRules = {
  setType: 'TYPE',
  notNull: 'set',
  defaults: 'set',
  comments: 'clause',
  renamesView: 'ALTER VIEW',
  requires: 'in a format whose columns can be changed, such as Delta or Iceberg',
};

export const sparkStatements: StatementRules = {
  keeps: ({ dialect, keywords, isBuiltIn = false }) =>
    dialect === 'spark'
      ? !NEEDS_TABLE_FORMAT.has(keywords)
      : dialect === 'databricks' && (isBuiltIn || SHARED_WITH_DATABRICKS.has(keywords)),
  ownDialects: ['spark'],
  lackedWords: ['QUALIFY', 'EXPECT', 'LIVE', 'CDC', 'APPLY', 'CLONE', 'READ_FILES', 'CLOUD_FILES'],
  tables: { defaults: true, comments: 'clause' },
  insertsByName: true,
  alter: SPARK_ALTER,
  changes: {
    alias: true,
    leadingWith: true,
    requires: 'in a format whose rows can be changed, such as Delta or Iceberg',
  },
  merge: {
    bySource: true,
    all: { update: 'UPDATE SET *', insert: 'INSERT *' },
    ignoresExtraColumns: true,
  },
  schemas: { ...CATALOG_SCHEMAS, useCatalog: 'SET CATALOG ', initial: 'default' },
  functions: { form: 'return', temporary: true, ifNotExists: true },
  variables: {
    declare: 'DECLARE OR REPLACE VARIABLE ',
    set: 'SET VAR ',
    read: (name) => `session.${name}`,
  },
  deployment: {
    builtInSchemas: ['default'],
    setZone: { key: 'TIME ZONE', sql: (zone) => `SET TIME ZONE ${quoteText(zone)}` },
    resetSetting: (key) =>
      key === 'TIME ZONE' ? 'SET TIME ZONE LOCAL' : `RESET ${settingName(key)}`,
  },
};

function settingName(key: string): string {
  return /^[\w.:]+$/.test(key) ? key : names.quote(key);
}
