// The libraries that load at their first use. This file is CommonJS because a plain `require` is
// what both Node and the bundler can follow without loading the library at the start.
export = {
  '@cfworker/json-schema': () => require('@cfworker/json-schema'),
  diff: () => require('diff'),
  'iconv-lite': () => require('iconv-lite'),
  ignore: () => require('ignore'),
  'jsonc-parser': () => require('jsonc-parser'),
  'lossless-json': () => require('lossless-json'),
  'node-sql-parser/build/bigquery': () => require('node-sql-parser/build/bigquery'),
  'node-sql-parser/build/mysql': () => require('node-sql-parser/build/mysql'),
  'node-sql-parser/build/postgresql': () => require('node-sql-parser/build/postgresql'),
  'node-sql-parser/build/snowflake': () => require('node-sql-parser/build/snowflake'),
  'node-sql-parser/build/sqlite': () => require('node-sql-parser/build/sqlite'),
  'node-sql-parser/build/trino': () => require('node-sql-parser/build/trino'),
  'yargs/yargs': () => require('yargs/yargs'),
} satisfies Record<string, () => unknown>;
