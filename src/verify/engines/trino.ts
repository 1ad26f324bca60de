// Trino has no temporary tables, so the copies go in a scratch schema of the URL's catalog.
import { isLosslessNumber, parse } from 'lossless-json';
import type { QueryResult, Trino } from 'trino-client';
import { bytesCell, CONNECT_SECONDS, EngineUnavailable, GRACE_SECONDS } from './engine.js';
import { LoadedTables, optional, plainCell, QueryError, timedOut } from './engine.js';
import type { Cell, Engine, EngineResult, Job, StepsJob } from './engine.js';
import { scratchName, Server } from './server.js';
import { stepsInScratch } from './steps.js';

/** Creating and dropping can be slow in a catalog that keeps its tables in object storage. */
const HOUSEKEEPING_SECONDS = 60;
/** How Trino says that a statement is right, but beyond the catalog's connector. */
const BEYOND_CATALOG = /\b(connector|catalog)\b.* does not support\b/i;

export async function openTrino(url: URL): Promise<Engine> {
  const server = new Server(url, 'Trino', 'TRINO_PASSWORD');
  if (server.database === '') {
    const help = 'Name one in which verify may create a schema, as in trino://me@host:8080/memory.';
    throw new EngineUnavailable('usage', 'The URL of the Trino server names no catalog.', help);
  }
  const scratch = scratchName();
  const client = await createClient(server, scratch);
  const tables = new LoadedTables();
  let running: Promise<unknown> | undefined;
  /** The id of the query under test, while it runs. */
  let atWork: string | undefined;
  let closing: Promise<void> | undefined;

  async function send(
    query: string,
    seconds = HOUSEKEEPING_SECONDS,
    maxRows = Infinity,
  ): Promise<EngineResult> {
    const rows: Cell[][] = [];
    let columns: NonNullable<QueryResult['columns']> = [];
    let page: QueryResult;
    try {
      const session = { query_max_run_time: `${Math.ceil(seconds * 1000)}ms` };
      const pages = await client.query({ query, session });
      if (maxRows < Infinity) atWork = idOf(pages);
      if (closing && atWork) await client.cancel(atWork);
      do {
        page = (await pages.next()).value as QueryResult;
        columns = page.columns ?? columns;
        for (const row of page.data ?? []) {
          rows.push(row.map((value, at) => cellOf(value, columns[at]?.type === 'varbinary')));
        }
      } while (page.nextUri && rows.length < maxRows);
      if (page.nextUri) await client.cancel(page.id);
    } catch (error) {
      throw server.unreachable(error);
    } finally {
      atWork = undefined;
    }
    if (page.error?.errorName === 'EXCEEDED_TIME_LIMIT') throw timedOut(seconds);
    if (page.error) {
      const { errorName, message } = page.error;
      const isBeyond = errorName === 'NOT_SUPPORTED' && BEYOND_CATALOG.test(message);
      throw new QueryError(server.reason(message), isBeyond ? 'catalog' : 'query');
    }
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
    return stepsInScratch(job, space, async ({ kind, sql }) =>
      // Any limit on the rows marks the statement as one to cancel when the run is stopped.
      unlessClosed(sql, job.seconds, kind === 'query' ? job.maxRows : Number.MAX_SAFE_INTEGER),
    );
  }

  async function close(): Promise<void> {
    // Failing that, the time limit ends the query.
    if (atWork) await client.cancel(atWork).catch(() => undefined);
    // A table that is still being created would keep the schema from being dropped.
    await running?.catch(() => undefined);
    try {
      for (const name of tables.names) await drop(name);
      await send(`DROP SCHEMA IF EXISTS ${scratch}`);
    } catch (error) {
      throw server.leftBehind(`${server.database}.${scratch}`, error);
    }
  }

  try {
    const { rows } = await send('SELECT version()');
    await send(`CREATE SCHEMA ${scratch}`);
    return {
      dialect: 'trino',
      title: `Trino ${String(rows[0]?.[0])}`,
      run: (job) => (running = run(job)),
      runSteps: (job) => (running = runSteps(job)),
      close: () => (closing ??= close()),
    };
  } catch (error) {
    throw error instanceof EngineUnavailable ? error : server.unreachable(error);
  }
}

async function createClient(server: Server, schema: string): Promise<Trino> {
  const { Trino, BasicAuth } = await optional('trino-client', () => import('trino-client'));
  const { url, password, database } = server;
  const user = server.user || 'transom';
  // A password never travels in the clear.
  const isSecure = Boolean(password) || url.searchParams.get('ssl') === 'true';
  const trino = Trino.create({
    server: `${isSecure ? 'https' : 'http'}://${url.host}`,
    catalog: database,
    schema,
    source: 'transom-verify',
    auth: password ? new BasicAuth(user, password) : undefined,
    extraHeaders: {
      'X-Trino-User': user,
      'X-Trino-Time-Zone': 'UTC',
      'X-Trino-Client-Capabilities': 'PARAMETRIC_DATETIME',
    },
  });
  // The client has no options for a time limit, or for keeping the digits of a 64-bit integer.
  const { clientConfig } = (trino as unknown as { client: { clientConfig: object } }).client;
  Object.assign(clientConfig, {
    timeout: (CONNECT_SECONDS + GRACE_SECONDS) * 1000,
    transformResponse: (body: string) => (body.startsWith('{') ? parse(body) : body),
  });
  return trino;
}

/** The client gives no page, and so no id, until a query has rows or has ended. */
function idOf(pages: unknown): string {
  return (pages as { iter: { queryResult: QueryResult } }).iter.queryResult.id;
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
