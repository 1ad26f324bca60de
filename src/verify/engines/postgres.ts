import { loadPeer } from './clients/peers.js';
import { connectPostgres, type Pg } from './clients/postgres-connect.js';
import { postgresSettings } from './clients/postgres-options.js';
import { CONNECT_SECONDS, fieldOf, GRACE_SECONDS, within } from './engine.js';
import type { Cell, Engine, EngineResult } from './engine.js';
import { runPostgresJob, runPostgresSteps } from './postgres-job.js';
import { Server } from './server.js';

/** `driver` takes the place of the installed pg. */
export async function openPostgres(url: URL, driver?: Pg): Promise<Engine> {
  const server = new Server(url, 'PostgreSQL', 'PGPASSWORD', 'sslrootcert');
  const settings = postgresSettings(server);
  const pg = driver ?? (await loadPeer('pg', () => import('pg'))).default;
  const connect = (): Promise<typeof client> => connectPostgres(pg, settings);
  let client: InstanceType<typeof pg.Client>;
  let seconds = CONNECT_SECONDS;
  let isBusy = false;

  async function send(text: string, queryMode?: 'extended'): Promise<EngineResult> {
    const request = { text, rowMode: 'array', queryMode } as const;
    isBusy = true;
    try {
      const result = await within(seconds + GRACE_SECONDS, client.query<Cell[]>(request));
      return Array.isArray(result)
        ? { columns: [], rows: [] }
        : { columns: result.fields.map(({ name }) => name), rows: result.rows };
    } catch (error) {
      if (!(error instanceof pg.DatabaseError) || error.severity === 'FATAL') {
        throw server.unreachable(error);
      }
      throw Object.assign(new Error(server.reason(error)), { code: fieldOf(error, 'code') });
    } finally {
      isBusy = false;
    }
  }

  try {
    client = await connect();
  } catch (error) {
    throw server.unreachable(error);
  }
  const about = await send("SELECT current_setting('server_version'), pg_backend_pid()");
  const [version, backend] = about.rows[0] ?? [];
  const session = {
    script: (sql: string) => send(sql),
    query: (sql: string) => send(sql, 'extended'),
  };

  /** A server does not notice that its client has gone until the query ends. */
  async function cancel(): Promise<void> {
    const other = await connect();
    await other.query('SELECT pg_cancel_backend($1)', [backend]).finally(() => other.end());
  }

  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    // Failing that, the time limit ends the query.
    if (isBusy) await within(CONNECT_SECONDS, cancel()).catch(() => undefined);
    await client.end();
  }

  return {
    dialect: 'postgres',
    title: `PostgreSQL ${String(version).split(' ')[0]}`,
    run(job) {
      seconds = job.seconds;
      return runPostgresJob(session, job);
    },
    runSteps(job) {
      seconds = job.seconds;
      return runPostgresSteps(session, job);
    },
    close: () => (closing ??= close()),
  };
}
