// SQLite compiled to WebAssembly, which has no way to a file or a socket.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Database, Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import { loadPeer } from './clients/peers.js';
import { plainCell, QueryError, reasonOf, timedOut } from './engine.js';
import type { Cell, Engine, EngineResult, Job, Step, StepsJob } from './engine.js';
import { importFile } from './import-file.js';
import { LoadedTables } from './loaded-tables.js';
import { eachStep, NO_RESULT } from './steps.js';

const STEPS_BETWEEN_CHECKS = 10_000;

export async function loadSqlite(): Promise<Sqlite3Static> {
  // This version ships its Node build without exporting it.
  const manifest = createRequire(import.meta.url).resolve('@sqlite.org/sqlite-wasm/package.json');
  const entry = new URL('sqlite-wasm/jswasm/sqlite3-node.mjs', pathToFileURL(manifest));
  const loaded = (await importFile(entry)) as { default: () => Promise<Sqlite3Static> };
  return loaded.default();
}

export async function openSqlite(): Promise<Engine> {
  const sqlite = await loadPeer('@sqlite.org/sqlite-wasm', loadSqlite);
  // It would log each failed step on the console.
  Object.assign(sqlite.config, { warn: () => undefined });
  let deadline = Infinity;
  const isLate = (): boolean => performance.now() > deadline;
  const tables = new LoadedTables('DELETE FROM');
  const database = open();

  function open(): Database {
    const opened = new sqlite.oo1.DB(':memory:');
    sqlite.capi.sqlite3_progress_handler(opened, STEPS_BETWEEN_CHECKS, () => Number(isLate()), 0);
    return opened;
  }

  function send(on: Database, { kind, sql }: Step, job: Job | StepsJob): EngineResult {
    const isQuery = kind === 'query';
    if (isQuery) on.exec('PRAGMA query_only = ON');
    deadline = performance.now() + job.seconds * 1000;
    let statement: ReturnType<Database['prepare']> | undefined;
    try {
      statement = on.prepare(sql);
      const rows: Cell[][] = [];
      while (rows.length < job.maxRows && statement.step()) {
        if (isQuery) rows.push(statement.get([]).map(plainCell));
      }
      return isQuery ? { columns: statement.getColumnNames([]), rows } : NO_RESULT;
    } catch (error) {
      if (isLate()) throw timedOut(job.seconds);
      throw new QueryError(reasonOf(error).replace(/^SQLITE_\w+: sqlite3 result code \d+: /, ''));
    } finally {
      deadline = Infinity;
      statement?.finalize();
      on.exec('PRAGMA query_only = OFF');
    }
  }

  return {
    dialect: 'sqlite',
    title: `SQLite ${sqlite.version.libVersion}`,
    async run(job) {
      await tables.load(job.tables, (sql) => database.exec(sql));
      return send(database, { kind: 'query', sql: job.sql }, job);
    },
    async runSteps(job) {
      const own = open();
      try {
        await new LoadedTables().load(job.tables, (sql) => own.exec(sql));
        return await eachStep(job, (step) => send(own, step, job));
      } finally {
        own.close();
      }
    },
    close: async () => database.close(),
  };
}
