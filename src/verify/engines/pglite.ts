// PostgreSQL compiled to WebAssembly, with its files in memory and no sockets. It cannot stop a
// query of its own, so it runs in a thread that can be ended.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { loadPeer } from './clients/peers.js';
import { QueryError, reasonOf, within } from './engine.js';
import type { Engine, EngineResult } from './engine.js';
import { runPostgresJob, runPostgresSteps, type PostgresSession } from './postgres-job.js';

const PACKAGE = '@electric-sql/pglite';
/** Nothing vacuums PGlite, so each job's tables leave some 25 kB behind until its thread ends. */
const JOBS_OF_A_THREAD = 4000;

/** Text, so that it needs no file of its own in a bundle. */
const THREAD = `
  const { parentPort, workerData } = require('node:worker_threads');
  const opening = require(workerData).PGlite.create();
  let parsers;
  parentPort.on('message', async ({ sql, isScript }) => {
    const database = await opening;
    parsers ??= Object.fromEntries(Object.keys(database.parsers).map((type) => [type, String]));
    try {
      const { fields = [], rows = [] } = isScript
        ? await database.exec(sql)
        : await database.query(sql, [], { rowMode: 'array', parsers });
      parentPort.postMessage({ columns: fields.map(({ name }) => name), rows });
    } catch (error) {
      parentPort.postMessage({ error: error.message });
    }
  });
`;

class Thread implements PostgresSession {
  private readonly worker: Worker;

  constructor(entry: string) {
    this.worker = new Worker(THREAD, { eval: true, workerData: entry, execArgv: [] });
  }

  script(sql: string): Promise<unknown> {
    return this.ask(sql, true);
  }

  query(sql: string): Promise<EngineResult> {
    return this.ask(sql, false);
  }

  async end(): Promise<void> {
    await this.worker.terminate();
  }

  private async ask(sql: string, isScript: boolean): Promise<EngineResult> {
    this.worker.postMessage({ sql, isScript });
    const [reply] = (await once(this.worker, 'message')) as [EngineResult | { error: string }];
    if ('error' in reply) throw new Error(reply.error);
    return reply;
  }
}

export async function openPglite(): Promise<Engine> {
  const entry = await loadPeer(PACKAGE, () => createRequire(import.meta.url).resolve(PACKAGE));
  let thread: Thread | undefined = new Thread(entry);
  const { rows } = await thread.query('SHOW server_version');
  let jobs = 0;

  async function close(): Promise<void> {
    const ending = thread?.end();
    thread = undefined;
    await ending;
  }

  async function inThread<T>(work: (thread: Thread) => Promise<T>): Promise<T> {
    if (++jobs % JOBS_OF_A_THREAD === 0) await close();
    if (thread === undefined) await (thread = new Thread(entry)).script('SELECT 1');
    try {
      return await work(thread);
    } catch (error) {
      if (error instanceof QueryError && error.stage !== 'timeout') throw error;
      await close();
      throw error instanceof QueryError ? error : new QueryError(reasonOf(error));
    }
  }

  return {
    dialect: 'postgres',
    title: `PostgreSQL ${String(rows[0]?.[0])} (PGlite)`,
    run: (job) => inThread((it) => within(job.seconds, runPostgresJob(it, job))),
    runSteps: (job) => inThread((it) => runPostgresSteps(limited(it, job.seconds), job)),
    close,
  };
}

/** Gives each statement the time limit. A thread that has passed it answers no more. */
function limited(thread: Thread, seconds: number): PostgresSession {
  let isStuck = false;
  return {
    script: async (sql) => isStuck || thread.script(sql),
    query: (sql) => within(seconds, thread.query(sql), () => (isStuck = true)),
  };
}
