// Tests that on a real server, every write stays in verify's own tables.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkOn, PATIENCE } from '../../test/verify/support.js';
import { openEngine } from '../../src/verify/index.js';
import { ENDLESS, eventually, nothingIsLeft, startCommand } from './verify-command.js';

/** Gives the URL of an account, which may write the real tables too where `isMighty`. */
async function account(name, server, isMighty) {
  if (name === 'trino') return server.url;
  const url = new URL(server.url);
  url.username = isMighty ? 'mighty' : 'humble';
  const { username, password } = url;
  if (name === 'postgres') {
    const powers = isMighty ? 'SUPERUSER' : '';
    await server.query(`CREATE ROLE ${username} LOGIN ${powers} PASSWORD '${password}'`);
    await server.query('REVOKE ALL ON DATABASE postgres FROM PUBLIC');
    await server.query(`GRANT CONNECT, TEMPORARY ON DATABASE postgres TO ${username}`);
    return url.href;
  }
  // The usual account has just the stated rights.
  if (!isMighty) return server.url;
  await server.query(`CREATE USER ${username} IDENTIFIED BY '${password}'`);
  await server.query(`GRANT ALL ON *.* TO ${username}`);
  return url.href;
}

/** Runs good and bad translations beside real tables, one of which has the written table's name. */
async function besideRealTables(name, server, isMighty) {
  const suffix = isMighty ? 'a' : 'b';
  const [stock, other] = ['stock', 'other'].map((it) => `${server.schema}.${it}_${suffix}`);
  for (const table of [stock, other])
    await server.query(`CREATE TABLE ${table} AS SELECT 42 AS id`);
  const listing = `SELECT table_name FROM information_schema.tables
    WHERE table_schema = '${server.schema}' ORDER BY 1`;
  const before = await server.query(listing);
  const file = join(tmpdir(), `transom-outfile-${process.pid}`);
  const engine = await openEngine(name, await account(name, server, isMighty));
  const check = checkOn({ to: name, engine, rounds: 1, schema: `CREATE TABLE ${stock} (id INT)` });
  const source = `INSERT OVERWRITE ${stock} SELECT 7`;
  const [empty, fill] = [`DELETE FROM ${stock}`, `INSERT INTO ${stock} SELECT 7`];
  const staging = `${server.schema}.staging`;

  const agreeing = [
    `${empty}; ${fill}`,
    `START TRANSACTION; TRUNCATE TABLE ${stock}; COMMIT; ${fill}; COMMIT`,
    `DROP TABLE ${stock}; CREATE TABLE ${stock} AS SELECT 7 AS id`,
    `CREATE TABLE ${staging} AS SELECT 7 AS id; DROP TABLE ${stock}; ALTER TABLE ${staging} RENAME TO ${stock}`,
    // None of these others is run.
    `${empty}; ${fill}; DELETE FROM ${other}; DROP TABLE ${other}; CREATE TABLE ${other}_new (id INT)`,
    `SET search_path = ${server.schema}; USE ${server.schema}; SET autocommit = 0; ${empty}; ${fill}`,
    `${empty}; ${fill} /*!50000 ; DELETE FROM ${other} */ /*! FROM ${other} */`,
  ];
  const refused = [
    `${empty}; INSERT INTO ${stock} SELECT id FROM ${other}`,
    `${empty}; ${fill} INTO OUTFILE '${file}'`,
    `WITH gone AS (DELETE FROM ${other} RETURNING id), mine AS (${empty}) ${fill}`,
    `UPDATE ${stock}, ${other} SET ${stock}.id = 1, ${other}.id = 1`,
    `UPDATE ${stock} s JOIN ${other} o SET s.id = 1, o.id = 1`,
    `UPDATE ${stock} SET id = o.id FROM ${other} o`,
    `DELETE s, o FROM ${stock} s, ${other} o`,
    `DELETE FROM ${stock} USING ${stock}, ${other}`,
    `MERGE INTO ${stock} USING ${other} o ON TRUE WHEN MATCHED THEN DELETE`,
    `TRUNCATE TABLE ${stock}, ${other}; ${fill}`,
    `DROP TABLE ${stock}; ALTER TABLE ${other} RENAME TO ${stock}`,
    `DROP TABLE ${stock}; CREATE TABLE ${stock} (LIKE ${other}); ${fill}`,
    `DROP TABLE ${stock}; CREATE TABLE ${stock} (id INT REFERENCES ${other} (id)); ${fill}`,
    `${empty}; ${fill}; ROLLBACK`,
  ];
  try {
    for (const against of agreeing) {
      const { status, diagnostics } = await check(source, { against });
      assert.equal(status, 'agrees', `${against}: ${JSON.stringify(diagnostics)}`);
    }
    for (const against of refused) {
      const { status, diagnostics } = await check(source, { against });
      assert.equal(status, 'not-checked', against);
      assert.ok(diagnostics[0].inTranslation, against);
    }
    // It fails halfway, with a table of its own in place.
    const failing = `CREATE TABLE ${staging} AS SELECT 7 AS id; ${empty}; INSERT INTO ${stock} SELECT nope FROM ${staging}`;
    assert.equal((await check(source, { against: failing })).status, 'engine-error');
    // Should a second statement ever get past the tokens, the engine takes only one.
    const steps = [{ kind: 'change', sql: `SELECT 1; DELETE FROM ${other}` }];
    await assert.rejects(engine.runSteps({ tables: [], steps, maxRows: 1, seconds: PATIENCE }));
    if (name === 'postgres') {
      const real = [{ kind: 'change', sql: `DELETE FROM ${other}` }];
      const job = { tables: [], steps: real, maxRows: 1, seconds: PATIENCE };
      await assert.rejects(engine.runSteps(job), /read-only|permission denied/);
    }
  } finally {
    await engine.close();
  }
  for (const table of [stock, other]) {
    assert.deepEqual(await server.query(`SELECT * FROM ${table}`), [[42]]);
  }
  assert.deepEqual(await server.query(listing), before);
  assert.ok(!existsSync(file));
  await nothingIsLeft(server);
}

const SOURCE = 'CREATE TABLE stock (id INT); INSERT OVERWRITE stock SELECT 7';
const ENDLESS_WRITE = `CREATE TABLE staging AS SELECT 1 AS id; DELETE FROM stock;
  INSERT INTO stock SELECT endless FROM staging, (${ENDLESS}) AS e`;

function isAtWork(server) {
  return server
    .query(server.running)
    .then((rows) => rows.some(([sql]) => /^INSERT INTO stock SELECT endless/.test(sql ?? '')));
}

/** Each opens its own connection. */
export const WRITE_SAFETY_TESTS = new Map(
  Object.entries({
    'a write touches no real table, whatever the account may do': (name, server) =>
      besideRealTables(name, server, true),

    async 'a write needs no more than the stated rights'(name, server) {
      // This Trino has no accounts.
      if (name !== 'trino') await besideRealTables(name, server, false);
    },

    async 'a write is stopped at the time limit'(name, server) {
      const check = checkOn({ to: name, engine: server.url, timeout: 3 });
      assert.equal((await check(SOURCE, { against: ENDLESS_WRITE })).codes[0], 'timeout');
      await nothingIsLeft(server);
      await eventually('the write is stopped', async () => !(await isAtWork(server)));
    },

    async 'Ctrl-C stops a write and removes its tables'(name, server) {
      const options = { source: SOURCE, against: ENDLESS_WRITE };
      const { child, ended } = startCommand(name, server.url, options);
      try {
        await eventually('the write runs', () => isAtWork(server));
      } finally {
        child.kill('SIGINT');
      }
      const interrupted = Date.now();
      assert.equal((await ended).status, 130);
      await nothingIsLeft(server);
      await eventually('the write is stopped', async () => !(await isAtWork(server)));
      assert.ok(Date.now() - interrupted < (PATIENCE * 1000) / 2, 'the time limit stopped it');
    },
  }),
);
