// Trino has no temporary tables, so the copies go in a scratch schema of the URL's catalog.
import { isLosslessNumber } from 'lossless-json';
import { TrinoClient } from './clients/trino-client.js';
import { trinoSettings } from './clients/trino-options.js';
import {
  bytesCell,
  createStatement,
  EngineUnavailable,
  plainCell,
  QueryError,
  timedOut,
} from './engine.js';
import type { Cell, Engine, EngineResult, EngineTable, Job, StepsJob } from './engine.js';
import { LoadedTables } from './loaded-tables.js';
import { scratchName, Server } from './server.js';
import { stepsInScratch } from './steps.js';

/** Creating and dropping can be slow in a catalog that keeps its tables in object storage. */
const HOUSEKEEPING_SECONDS = 60;
/** How Trino says that a statement is right, but beyond the catalog's connector. */
const BEYOND_CATALOG = /\b(connector|catalog)\b.* does not support\b/i;

export async function openTrino(url: URL): Promise<Engine> {
  const server = new Server(url, 'Trino', 'TRINO_PASSWORD', 'SSLTrustStorePath');
  if (server.database === '') {
    const help = 'Name one in which verify may create a schema, as in trino://me@host:8080/memory.';
    throw new EngineUnavailable('usage', 'The URL of the Trino server names no catalog.', help);
  }
  const scratch = scratchName();
  const client = new TrinoClient(trinoSettings(server), {
    'X-Trino-Catalog': server.database,
    'X-Trino-Schema': scratch,
    'X-Trino-Time-Zone': 'UTC',
    'X-Trino-Client-Capabilities': 'PARAMETRIC_DATETIME',
  });
  const tables = new LoadedTables();
  let running: Promise<unknown> | undefined;
  /** Cancels the statement under test. verify's own ones run to their end. */
  const stopper = new AbortController();
  let closing: Promise<void> | undefined;

  async function send(
    query: string,
    seconds = HOUSEKEEPING_SECONDS,
    maxRows = Infinity,
  ): Promise<EngineResult> {
    const signal = maxRows < Infinity ? stopper.signal : undefined;
    const { columns, data, error } = await client
      .run(query, { seconds, maxRows, signal })
      .catch((failure: unknown) => {
        throw failure instanceof QueryError ? failure : server.unreachable(failure);
      });
    if (error?.errorName === 'EXCEEDED_TIME_LIMIT') throw timedOut(seconds);
    if (error) {
      const isBeyond = error.errorName === 'NOT_SUPPORTED' && BEYOND_CATALOG.test(error.message);
      throw new QueryError(server.reason(error.message), isBeyond ? 'catalog' : 'query');
    }
    const rows = data.map((row) =>
      row.map((value, at) => cellOf(value, columns[at]?.type === 'varbinary')),
    );
    return { columns: columns.map(({ name }) => name), rows };
  }

  function unlessClosed(...args: Parameters<typeof send>): Promise<EngineResult> {
    if (closing) throw server.unreachable('the run was stopped');
    return send(...args);
  }

  async function run(job: Job): Promise<EngineResult> {
    await tables.load(job.tables, (sql) => unlessClosed(sql));
    return unlessClosed(job.sql, job.seconds, job.maxRows);
  }

  async function drop(name: string, by = send): Promise<void> {
    await by(`DROP TABLE IF EXISTS ${name}`).catch((error: unknown) => {
      if (!(error instanceof QueryError && /\bview\b/i.test(error.message))) throw error;
      return by(`DROP VIEW IF EXISTS ${name}`);
    });
  }

  function runSteps(job: StepsJob): Promise<EngineResult[]> {
    const space = { tables, send: unlessClosed, drop: (name: string) => drop(name, unlessClosed) };
    return stepsInScratch(job, space, async ({ kind, sql }) => {
      // Any limit on the rows marks the statement as one to cancel when the run is stopped.
      const maxRows = kind === 'query' ? job.maxRows : Number.MAX_SAFE_INTEGER;
      return unlessClosed(sql, job.seconds, maxRows).catch(async (error: unknown) => {
        const table = emptiedBy(sql, job);
        if (!table || !(error instanceof QueryError && error.stage === 'catalog')) throw error;
        // The memory catalog removes no rows, but a new table is as good as an emptied one.
        await unlessClosed(`DROP TABLE ${table.name}`);
        return unlessClosed(createStatement(table));
      });
    });
  }

  async function close(): Promise<void> {
    stopper.abort();
    // A table that is still being created would keep the schema from being dropped.
    await running?.catch(() => undefined);
    try {
      for (const name of tables.names) await drop(name);
      await send(`DROP SCHEMA IF EXISTS ${scratch}`);
    } catch (error) {
      throw server.leftBehind(`${server.database}.${scratch}`, error);
    } finally {
      client.close();
    }
  }

  try {
    const { rows } = await send('SELECT version()');
    await send(`CREATE SCHEMA ${scratch}`).catch(async (error: unknown) => {
      // With no answer from the server, the schema may be there.
      if (!(error instanceof QueryError) || error.stage === 'timeout') await close();
      throw error;
    });
    return {
      dialect: 'trino',
      title: `Trino ${String(rows[0]?.[0])}`,
      run: (job) => (running = run(job)),
      runSteps: (job) => (running = runSteps(job)),
      close: () => (closing ??= close()),
    };
  } catch (error) {
    client.close();
    throw server.unreachable(error);
  }
}

/** The table of the job that the statement takes all rows from, if no step gives it another definition. */
function emptiedBy(sql: string, { tables, steps }: StepsJob): EngineTable | undefined {
  const name = /^(?:DELETE\s+FROM|TRUNCATE TABLE)\s+([\w"]+)$/i.exec(sql)?.[1];
  if (name === undefined || steps.some(({ names }) => names?.includes(name))) return undefined;
  return tables.find((table) => table.name === name);
}

function cellOf(value: unknown, isBinary = false): Cell {
  if (Array.isArray(value)) return value.map((item) => cellOf(item));
  if (typeof value === 'object' && value !== null && !isLosslessNumber(value)) {
    return Object.entries(value).map(([key, item]) => [key, cellOf(item)]);
  }
  return isBinary && value !== null
    ? bytesCell(Buffer.from(String(value), 'base64'))
    : plainCell(value);
}
