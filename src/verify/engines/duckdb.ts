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

/** A connection, with the tables of its database. */
interface Session {
  readonly connection: DuckDB.DuckDBConnection;
  readonly catalog: string;
  readonly tables: LoadedTables;
  /** The last job's queries, since most jobs differ from the one before only in their rows. */
  readonly queries: Map<string, DuckDB.DuckDBPreparedStatement>;
}

export async function openDuckDb(): Promise<Engine> {
  const api = await optional('@duckdb/node-api', () => import('@duckdb/node-api'));
  const instance = await api.DuckDBInstance.create(':memory:', SETTINGS);
  const main = await openSession('memory');
  await main.connection.run(LOCK_DOWN);
  /** A database and a connection of its own take all of a job's tables with them. */
  let forSteps: (Session & { readonly shape: string | undefined }) | undefined;
  let isClosed = false;

  /** Preparing a write shows that it is one statement, but DuckDB then plans it again to run it. */
  const singleWrites = new Set<string>();

  async function openSession(catalog: string): Promise<Session> {
    const tables = new LoadedTables('DELETE FROM');
    return { connection: await instance.connect(), catalog, tables, queries: new Map() };
  }

  async function sessionFor(job: StepsJob): Promise<Session> {
    const shape = reusableShape(job);
    if (shape !== undefined && forSteps?.shape === shape) return forSteps;
    await endSteps();
    forSteps = { ...(await openSession('steps')), shape };
    await forSteps.connection.run(`ATTACH ':memory:' AS steps; USE steps`);
    return forSteps;
  }

  async function endSteps(): Promise<void> {
    if (forSteps === undefined) return;
    forgetQueries(forSteps);
    forSteps.connection.closeSync();
    forSteps = undefined;
    if (!isClosed) await main.connection.run('DETACH DATABASE IF EXISTS steps');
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
    { connection: on, queries }: Session,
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
      prepared = queries.get(sql) ?? (await on.prepare(sql));
      if (kind !== 'query') {
        if (singleWrites.size >= MOST_KNOWN_WRITES) singleWrites.clear();
        singleWrites.add(sql);
        return await prepared.run().then(() => NO_RESULT);
      }
      queries.set(sql, prepared);
      if (prepared.statementType !== api.StatementType.SELECT) throw new Error('Not a query.');
      const reader = await prepared.streamAndReadUntil(maxRows);
      if (isLate) throw timedOut(seconds);
      const rows = reader.getRows().map((row) => row.map(cellOf));
      return { columns: reader.columnNames(), rows };
    } catch (error) {
      throw isLate ? timedOut(seconds) : rejection(reasonOf(error));
    } finally {
      clearInterval(timer);
      if (!queries.has(sql)) prepared?.destroySync();
    }
  }

  return {
    dialect: 'duckdb',
    title: `DuckDB ${api.version().replace(/^v/, '')}`,
    async run(job) {
      await endSteps();
      await load(main, job);
      if (!main.queries.has(job.sql)) forgetQueries(main);
      return send(main, { kind: 'query', sql: job.sql }, job);
    },
    async runSteps(job) {
      const session = await sessionFor(job);
      try {
        await load(session, job);
        return await eachStep(job, (step) => {
          // A name may come to mean another table.
          if (step.kind === 'definition') forgetQueries(session);
          return send(session, step, job);
        });
      } finally {
        for (const { name } of job.tables) session.tables.forgetRows(name);
        if (isClosed || forSteps?.shape === undefined) await endSteps();
      }
    },
    async close() {
      if (isClosed) return;
      isClosed = true;
      forSteps?.connection.interrupt();
      main.connection.interrupt();
      forSteps?.connection.closeSync();
      main.connection.closeSync();
      instance.closeSync();
    },
  };
}

/**
 * Jobs of one shape can follow each other in one database, as new rows undo all that they do.
 * One that defines a table or draws on a sequence has none.
 */
function reusableShape({ tables, steps }: StepsJob): string | undefined {
  const leavesMore =
    steps.some(({ kind }) => kind === 'definition') ||
    tables.some(({ preparations }) => preparations?.length);
  if (leavesMore) return undefined;
  return JSON.stringify([tables.map(({ name, columns }) => [name, columns]), steps]);
}

function forgetQueries({ queries }: Session): void {
  for (const prepared of queries.values()) prepared.destroySync();
  queries.clear();
}

function load({ connection, catalog, tables }: Session, job: Job | StepsJob): Promise<void> {
  const run = (statements: string[]): Promise<unknown> => connection.run(statements.join(';'));
  return tables.loadTogether(job.tables, run, appenderOn(connection, catalog));
}

function rejection(reason: string): QueryError {
  if (!reason.startsWith('Out of Memory Error')) return new QueryError(reason);
  const message = `DuckDB needs more memory than ${SETTINGS.memory_limit}, which is the limit of verify.`;
  return new QueryError(message, 'memory');
}
