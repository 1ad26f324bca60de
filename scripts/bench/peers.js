// The transpilers that transom is compared with. They are installed into a cache folder.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { cacheFolder, install } from '../engines/install.js';
import { timeProcess } from './processes.js';

export const SQLGLOT_VERSION = '28.10.1';
export const POLYGLOT_VERSION = '0.12.1';

const SCRIPT = fileURLToPath(new URL('sqlglot_peer.py', import.meta.url));

const python = () =>
  join(install('sqlglot', ['python=3.12', `sqlglot=${SQLGLOT_VERSION}`]), 'bin', 'python');

/** `{ ms }` of translating a file to the output, or `{ ms, cpuMs }` of a folder to another. */
export function timeSqlglot(...paths) {
  return timeProcess(python(), [SCRIPT, ...paths]);
}

/** A sqlglot that stays running. `time(queries)` gives the milliseconds that it took for them. */
export function startSqlglot() {
  const child = spawn(python(), [SCRIPT], { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async time(queries) {
      child.stdin.write(`${JSON.stringify(queries)}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error('sqlglot could not translate a query.');
      return Number(value);
    },
    stop: () => child.stdin.end(),
  };
}

/** Gives a function that translates one query, and says whether that worked. */
export async function loadPolyglot() {
  const prefix = join(cacheFolder(), `polyglot-${POLYGLOT_VERSION}`);
  const entry = join(prefix, 'node_modules/@polyglot-sql/sdk/dist/index.node.js');
  if (!existsSync(entry)) {
    const args = ['install', '--prefix', prefix, '--ignore-scripts', '--no-audit', '--no-fund'];
    execFileSync('npm', [...args, `@polyglot-sql/sdk@${POLYGLOT_VERSION}`], { stdio: 'ignore' });
  }
  const { transpile } = await import(pathToFileURL(entry));
  return (sql) => transpile(sql, 'databricks', 'duckdb').success;
}
