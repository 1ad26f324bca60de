// Runs the verify command against a server, and watches the server meanwhile.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { PATIENCE } from '../../test/verify/support.js';

const MAIN = fileURLToPath(new URL('../../src/cli/main.ts', import.meta.url));

const SOURCE = 'SELECT max(amount) AS endless FROM events';

/** It reads 10^15 rows. */
export const ENDLESS = `WITH digits AS (${[...'0123456789'].map((digit) => `SELECT ${digit} AS d`).join(' UNION ALL ')})
  SELECT max(${[...'abcefghijklmnop'].map((name) => `${name}.d`).join(' + ')}) AS endless
  FROM ${[...'abcefghijklmnop'].map((name) => `digits ${name}`).join(', ')}`;

/** Starts the command on one statement. `ended` gives its status and all that it printed. */
export function startCommand(name, url, { source = SOURCE, against, env }) {
  const folder = mkdtempSync(join(tmpdir(), 'transom-'));
  writeFileSync(join(folder, 'old.sql'), source);
  writeFileSync(join(folder, 'new.sql'), against);
  const args = [join(folder, 'old.sql'), '--against', join(folder, 'new.sql'), '--engine', url];
  const options = ['--from', 'spark', '--to', name, '--rounds', '2', '--timeout', PATIENCE];
  const child = spawn(process.execPath, ['--import=tsx', MAIN, 'verify', ...args, ...options], {
    env: { ...process.env, ...env },
  });
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => {
      rmSync(folder, { recursive: true });
      return { status, output: stdout + stderr };
    },
  );
  return { child, ended };
}

export async function eventually(what, holds) {
  const deadline = Date.now() + PATIENCE * 1000;
  while (!(await holds())) {
    assert.ok(Date.now() < deadline, `gave up waiting until ${what}`);
    await sleep(200);
  }
}

export function nothingIsLeft(server) {
  return eventually(
    'nothing is left',
    async () => (await server.query(server.scratch)).length === 0,
  );
}
