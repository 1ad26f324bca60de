// Real engines, loaded with the golden tables. A result also names the `engine` that gave it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  createStatements,
  loadStatements,
  rowsInUtc,
  SESSION_ZONE,
  TABLES,
} from '../../golden/support/tables.js';
import { connect, QueryError } from './connection.js';
import { withGoogleSql } from './googlesql/index.js';

export { MissingFeature, QueryError } from './connection.js';

/** MySQL holds the tables twice: compared by code point, and by its default collation. */
const BINARY_DATABASE = 'binary_text';
export const DEFAULT_COLLATION_DATABASE = 'default_text';

const FLINK_MODES = ['batch', 'streaming'];

async function runAll(connection, statements, settings) {
  for (const statement of statements) await connection.query(statement, settings);
}

async function mysql(connection) {
  const load = loadStatements({ STRING: 'VARCHAR(100)', TIMESTAMP: 'DATETIME(6)' });
  await runAll(connection, [
    `CREATE DATABASE ${BINARY_DATABASE} COLLATE utf8mb4_0900_bin`,
    `CREATE DATABASE ${DEFAULT_COLLATION_DATABASE}`,
  ]);
  for (const database of [BINARY_DATABASE, DEFAULT_COLLATION_DATABASE]) {
    await runAll(connection, [`USE ${database}`, ...load]);
  }
  return async (sql, { database = BINARY_DATABASE } = {}) => {
    await connection.query(`USE ${database}`);
    return { ...(await connection.query(sql)), engine: `MySQL ${connection.version}` };
  };
}

async function trino(connection) {
  await runAll(connection, loadStatements({ STRING: 'VARCHAR', TIMESTAMP: 'TIMESTAMP(6)' }));
  return async (sql) => ({
    ...(await connection.query(sql)),
    engine: `Trino ${connection.version}`,
  });
}

async function spark(connection) {
  for (const { name, columns, path } of TABLES) {
    const definitions = columns.map((column) => `${column.name} ${column.type}`);
    const options = `path ${JSON.stringify(path)}, header true, timeZone 'UTC',
      timestampNTZFormat 'yyyy-MM-dd HH:mm:ss.SSS'`;
    await runAll(connection, [
      `CREATE TEMPORARY VIEW ${name} (${definitions.join()}) USING csv OPTIONS (${options})`,
      `CACHE TABLE ${name}`,
    ]);
  }
  const engine = `Spark ${connection.version}, ANSI mode`;
  return async (sql, { zone } = {}) => ({ ...(await connection.query(sql, { zone })), engine });
}

/** A table as CSV without a header, in event-time order so that no row is late. */
function inArrivalOrder({ columns, rows }) {
  const time = columns.findIndex(({ type }) => type === 'TIMESTAMP');
  const sorted = time === -1 ? rows : rows.toSorted((a, b) => a[time].localeCompare(b[time]));
  return sorted.map((row) => `${row.join()}\n`).join('');
}

async function flink(connection) {
  const creates = createStatements('flink');
  for (const table of TABLES) {
    const path = join(connection.folder, `${table.name}.csv`);
    writeFileSync(path, inArrivalOrder({ ...table, rows: rowsInUtc(table, 'flink') }));
    const create = `${creates.get(table.name)} WITH (
      'connector' = 'filesystem', 'path' = '${path}', 'format' = 'csv', 'csv.null-literal' = '')`;
    for (const mode of FLINK_MODES) await connection.query(create, { mode });
  }
  // Batch goes first, because Flink 2.1 can lose a window that has an offset when streaming.
  return async (sql, { modes = FLINK_MODES, zone } = {}) => {
    const rejections = [];
    for (const mode of modes) {
      try {
        const engine = `Flink ${connection.version}, ${mode} mode`;
        return { ...(await connection.query(sql, { mode, zone })), engine };
      } catch (error) {
        if (!(error instanceof QueryError)) throw error;
        rejections.push(`in ${mode} mode: ${error.message}`);
      }
    }
    throw new QueryError(rejections.join('; '));
  };
}

const LOADERS = new Map(Object.entries({ mysql, trino, spark, flink }));

export const ENGINE_NAMES = [...LOADERS.keys(), 'bigquery'];

/** Starts an engine, gives its `query(sql)` to `use`, and stops it. */
export async function withEngine(name, use) {
  if (name === 'bigquery') return withGoogleSql(({ query }) => use(query));
  const connection = await connect(name, SESSION_ZONE);
  try {
    return await use(await LOADERS.get(name)(connection));
  } finally {
    await connection.close();
  }
}
