// Real servers on loopback, each with the URL that `verify --engine` takes and a way to look inside.
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mysql2 from 'mysql2/promise';
import pg from 'pg';
import { SESSION_ZONE } from '../../golden/support/tables.js';
import { connect } from './connection.js';
import { install } from './install.js';

const START_SECONDS = 300;
const NOBODY = 65534;

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

function runToEnd(program, args, options) {
  const { status, stderr, error } = spawnSync(program, args, { ...options, encoding: 'utf8' });
  if (error?.code === 'EACCES') {
    throw new Error(
      `Run as a user other than root, or set TRANSOM_ENGINES_DIR to a folder that all can read: ${error.message}`,
    );
  }
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`, { cause: error });
}

/** Starts a server, and waits until `open` gives a client. `cleanUps` gets what ends them both. */
async function serve(program, args, options, open, cleanUps) {
  const server = spawn(program, args, { ...options, stdio: 'ignore' });
  const exited = once(server, 'exit');
  cleanUps.push(() => server.kill('SIGQUIT') && exited);
  const deadline = Date.now() + START_SECONDS * 1000;
  for (;;) {
    try {
      const client = await open();
      cleanUps.push(() => client.end());
      return client;
    } catch (error) {
      if (server.exitCode !== null || Date.now() > deadline) throw error;
      await sleep(250);
    }
  }
}

async function postgres(folder, password, cleanUps) {
  const programs = join(install('postgres'), 'bin');
  // PostgreSQL does not run as root.
  const options = { cwd: folder, ...(process.getuid() === 0 && { uid: NOBODY, gid: NOBODY }) };
  if (options.uid) chownSync(folder, NOBODY, NOBODY);
  writeFileSync(join(folder, 'password'), password);
  const account = ['--username=tester', '--pwfile=password', '--auth=scram-sha-256'];
  runToEnd(
    join(programs, 'initdb'),
    ['-D', 'data', '-E', 'UTF8', '--no-sync', ...account],
    options,
  );
  const port = await freePort();
  const url = `postgres://tester:${password}@127.0.0.1:${port}/postgres`;
  const args = [
    '-D',
    'data',
    '-h',
    '127.0.0.1',
    '-p',
    port,
    '-k',
    '',
    '-c',
    `timezone=${SESSION_ZONE}`,
  ];
  const open = async () => {
    const client = new pg.Client(url);
    await client.connect();
    return client;
  };
  const client = await serve(join(programs, 'postgres'), args, options, open, cleanUps);
  return {
    url,
    schema: 'public',
    passwordVariable: 'PGPASSWORD',
    query: async (text) => (await client.query({ text, rowMode: 'array' })).rows,
    scratch: `SELECT relname FROM pg_class WHERE relpersistence = 't'
      UNION ALL SELECT state FROM pg_stat_activity WHERE application_name = 'transom verify'`,
    running: 'SELECT query FROM pg_stat_activity',
  };
}

async function mysql(folder, password, cleanUps) {
  const program = join(install('mysql'), 'bin', 'mysqld');
  const usual = ['--no-defaults', `--user=${userInfo().username}`, `--datadir=${folder}/data`];
  runToEnd(program, [...usual, '--initialize-insecure']);
  // The account has just the rights that the docs recommend, and a table that it must not touch.
  writeFileSync(
    join(folder, 'init.sql'),
    `ALTER USER root@localhost IDENTIFIED BY '${password}';
     CREATE DATABASE shop;
     CREATE USER tester IDENTIFIED BY '${password}';
     GRANT CREATE, CREATE VIEW, INDEX, DROP, ALTER, CREATE TEMPORARY TABLES, SELECT, INSERT, UPDATE, DELETE ON \`transom\\_verify\\_%\`.* TO tester;`,
  );
  const port = await freePort();
  const args = [
    ...usual,
    ...['--bind-address=127.0.0.1', `--port=${port}`, '--mysqlx=OFF', `--socket=${folder}/socket`],
    ...[`--init-file=${folder}/init.sql`, '--skip-log-bin', '--innodb-flush-log-at-trx-commit=0'],
  ];
  const open = () =>
    mysql2.createConnection({
      socketPath: `${folder}/socket`,
      user: 'root',
      password,
      rowsAsArray: true,
    });
  const client = await serve(
    program,
    args,
    { env: { ...process.env, TZ: SESSION_ZONE } },
    open,
    cleanUps,
  );
  return {
    // With no TLS, the client must be allowed to ask for the server's key. This is loopback.
    url: `mysql://tester:${password}@127.0.0.1:${port}?allowPublicKeyRetrieval=true`,
    schema: 'shop',
    passwordVariable: 'MYSQL_PWD',
    query: async (sql) => (await client.query(sql))[0],
    scratch:
      "SELECT schema_name FROM information_schema.schemata WHERE schema_name LIKE 'transom%'",
    running: 'SELECT info FROM information_schema.processlist',
  };
}

async function trino(_folder, _password, cleanUps) {
  const connection = await connect('trino', SESSION_ZONE);
  cleanUps.push(() => connection.close());
  const query = async (sql) => (await connection.query(sql)).rows;
  const [[address]] = await query('SELECT http_uri FROM system.runtime.nodes');
  return {
    url: `trino://tester@${new URL(address).host}/memory`,
    schema: 'default',
    query,
    scratch: "SHOW SCHEMAS FROM memory LIKE 'transom%'",
    running: "SELECT query FROM system.runtime.queries WHERE state = 'RUNNING'",
  };
}

const STARTERS = new Map(Object.entries({ postgres, mysql, trino }));

export const SERVER_NAMES = [...STARTERS.keys()];

/**
 * Starts a server, gives it to `use`, and stops it. Of the server's queries, `scratch` lists what
 * verify has on it, and `running` the text of the queries at work.
 */
export async function withServer(name, use) {
  const folder = mkdtempSync(join(tmpdir(), 'transom-'));
  const cleanUps = [() => rmSync(folder, { recursive: true, force: true })];
  try {
    return await use(await STARTERS.get(name)(folder, randomBytes(12).toString('hex'), cleanUps));
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}
