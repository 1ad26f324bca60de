import type * as DuckDB from '@duckdb/node-api';
import { appenderOn } from './duckdb-rows.js';
import { bytesCell, optional, plainCell, QueryError, reasonOf } from './engine.js';
import { timedOut, type Cell, type Engine, type EngineResult } from './engine.js';
import type { Job, Step, StepsJob } from './engine.js';
import { LoadedTables } from './loaded-tables.js';
import { eachStep, NO_RESULT } from './steps.js';

const SETTINGS = {
  autoinstall_known_extensions: 'false',
  autoload_known_extensions: 'false',
  // The tables are small, and one thread keeps the order among ties the same from run to run.
  threads: '1',
  memory_limit: '2GB',
  temp_directory: '',
};
const LOCK_DOWN = `SET GLOBAL TimeZone = 'UTC'; SET enable_external_access = false; SET lock_configuration = true`;
const MOST_KNOWN_WRITES = 500;

export async function openDuckDb(): Promise<Engine> {
  const api = await optional('@duckdb/node-api', () => import('@duckdb/node-api'));
  const instance = await api.DuckDBInstance.create(':memory:', SETTINGS);
  const connection = await instance.connect();
  await connection.run(LOCK_DOWN);
  const tables = new LoadedTables('DELETE FROM');
  let forSteps: DuckDB.DuckDBConnection | undefined;
  let isClosed = false;
  /** The last job's query, since most jobs differ from the one before only in their rows. */
  let kept: { sql: string; prepared: DuckDB.DuckDBPreparedStatement } | undefined;

  /** Preparing a write shows that it is one statement, but DuckDB then plans it again to run it. */
  const singleWrites = new Set<string>();

  async function prepareOnce(sql: string): Promise<DuckDB.DuckDBPreparedStatement> {
    if (kept?.sql === sql) return kept.prepared;
    kept?.prepared.destroySync();
    kept = undefined;
    kept = { sql, prepared: await connection.prepare(sql) };
    return kept.prepared;
  }

  function cellOf(value: DuckDB.DuckDBValue): Cell {
    if (value instanceof api.DuckDBListValue || value instanceof api.DuckDBArrayValue) {
      return value.items.map(cellOf);
    }
    if (value instanceof api.DuckDBStructValue) return Object.values(value.entries).map(cellOf);
    if (value instanceof api.DuckDBMapValue) {
      return value.entries.map((entry) => [cellOf(entry.key), cellOf(entry.value)]);
    }
    return value instanceof api.DuckDBBlobValue ? bytesCell(value.bytes) : plainCell(value);
  }

  async function send(
    on: DuckDB.DuckDBConnection,
    { kind, sql }: Step,
    { maxRows, seconds }: Job | StepsJob,
  ): Promise<EngineResult> {
    let isLate = false;
    const timer = setInterval(() => {
      isLate = true;
      on.interrupt();
    }, seconds * 1000);
    let prepared: DuckDB.DuckDBPreparedStatement | undefined;
    try {
      if (kind !== 'query' && singleWrites.has(sql)) return await on.run(sql).then(() => NO_RESULT);
      prepared = await (on === connection ? prepareOnce(sql) : on.prepare(sql));
      if (kind !== 'query') {
        if (singleWrites.size >= MOST_KNOWN_WRITES) singleWrites.clear();
        singleWrites.add(sql);
        return await prepared.run().then(() => NO_RESULT);
      }
      if (prepared.statementType !== api.StatementType.SELECT) throw new Error('Not a query.');
      const reader = await prepared.streamAndReadUntil(maxRows);
      if (isLate) throw timedOut(seconds);
      const rows = reader.getRows().map((row) => row.map(cellOf));
      return { columns: reader.columnNames(), rows };
    } catch (error) {
      throw isLate ? timedOut(seconds) : rejection(reasonOf(error));
    } finally {
      clearInterval(timer);
      if (on !== connection) prepared?.destroySync();
    }
  }

  return {
    dialect: 'duckdb',
    title: `DuckDB ${api.version().replace(/^v/, '')}`,
    async run(job) {
      await load(tables, job, connection, 'memory');
      return send(connection, { kind: 'query', sql: job.sql }, job);
    },
    async runSteps(job) {
      // A database and a connection of its own take all of the job's tables with them.
      const own = (forSteps = await instance.connect());
      try {
        await own.run(`ATTACH ':memory:' AS steps; USE steps`);
        await load(new LoadedTables(), job, own, 'steps');
        return await eachStep(job, (step) => send(own, step, job));
      } finally {
        forSteps = undefined;
        own.closeSync();
        if (!isClosed) await connection.run('DETACH DATABASE IF EXISTS steps');
      }
    },
    async close() {
      if (isClosed) return;
      isClosed = true;
      forSteps?.interrupt();
      connection.interrupt();
      connection.closeSync();
      instance.closeSync();
    },
  };
}

function load(
  loaded: LoadedTables,
  { tables }: Job | StepsJob,
  on: DuckDB.DuckDBConnection,
  catalog: string,
): Promise<void> {
  return loaded.loadTogether(tables, (all) => on.run(all.join(';')), appenderOn(on, catalog));
}

function rejection(reason: string): QueryError {
  if (!reason.startsWith('Out of Memory Error')) return new QueryError(reason);
  const message = `DuckDB needs more memory than ${SETTINGS.memory_limit}, which is the limit of verify.`;
  return new QueryError(message, 'memory');
}
