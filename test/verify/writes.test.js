import { DuckDBInstance } from '@duckdb/node-api';
import test from 'ava';
import { MERGE, OVERWRITE, SHOP } from './every-write.js';
import { checker, inputRows } from './support.js';

const schema = `${SHOP}
  CREATE TABLE prices (sku INT, price INT);
  CREATE TABLE offers (sku INT NOT NULL, price INT, PRIMARY KEY (sku));
  CREATE TABLE tickets (id BIGINT GENERATED ALWAYS AS IDENTITY, sku INT);`;
const check = checker(test, 'duckdb', { schema, rounds: 8 });
const onSqlite = checker(test, 'sqlite', { schema, rounds: 12 });

const UPSERT = `MERGE INTO prices p USING offers o ON p.sku = o.sku
  WHEN MATCHED THEN UPDATE SET price = o.price WHEN NOT MATCHED THEN INSERT *`;
const UPDATE_MATCHED = 'UPDATE prices SET price = o.price FROM offers o WHERE prices.sku = o.sku';
const INSERT_REST = `INSERT INTO prices SELECT * FROM offers o
  WHERE NOT EXISTS (SELECT 1 FROM prices p WHERE p.sku = o.sku)`;
const ON_CONFLICT = 'INSERT INTO prices SELECT * FROM offers WHERE TRUE ON CONFLICT (sku)';
const PURGE = 'DELETE FROM prices WHERE price < 10';

function outcome({ status, codes }) {
  return [status, ...codes.filter((code) => code !== 'paired-with')].join(' ');
}

test.serial('one statement of the source may be any run of others', async (t) => {
  for (const [source, against] of [
    [UPSERT, `BEGIN; ${UPDATE_MATCHED}; ${INSERT_REST}; COMMIT`],
    [
      UPSERT,
      `CREATE TEMP TABLE s (sku INT, price INT); INSERT INTO s SELECT * FROM offers;
       CREATE VIEW v AS SELECT * FROM s;
       ${UPDATE_MATCHED.replace('offers', 'v')}; ${INSERT_REST.replace('offers', 's')}; DROP TABLE s`,
    ],
    [
      PURGE,
      'CREATE OR REPLACE TABLE prices AS SELECT * FROM prices WHERE (price < 10) IS NOT TRUE',
    ],
    [
      PURGE,
      'WITH prices AS (SELECT 10 AS n) DELETE FROM main.prices AS p USING prices WHERE p.price < n',
    ],
  ]) {
    t.is(outcome(await check(source, { against })), 'agrees', against);
  }
});

test.serial('a form that needs a key gets one, and says so', async (t) => {
  for (const against of [
    `${ON_CONFLICT} DO UPDATE SET price = excluded.price`,
    'REPLACE INTO prices SELECT * FROM offers',
    'INSERT OR REPLACE INTO prices SELECT * FROM offers',
  ]) {
    t.is(outcome(await onSqlite(UPSERT, { against })), 'agrees assumed-key', against);
  }
  const ignoring = await onSqlite(UPSERT, { against: `${ON_CONFLICT} DO NOTHING` });
  t.regex(outcome(ignoring), /^mismatch mismatch dropped-/);
});

test.serial("the translation's own CREATE TABLE gives its table's key and defaults", async (t) => {
  const upsert = `${ON_CONFLICT} DO UPDATE SET price = excluded.price`;
  const table = 'CREATE TABLE prices (sku INT, price INT)';
  t.is((await check(UPSERT, { against: `${table}; ${upsert}` })).status, 'engine-error');
  const indexed = `${table}; CREATE UNIQUE INDEX i ON prices (sku); ${upsert}`;
  t.is((await check(UPSERT, { against: indexed })).status, 'agrees');

  const insert = 'INSERT INTO shop.notes (sku) SELECT sku FROM offers';
  const notes = (body) => `CREATE TABLE shop.notes (sku INT NOT NULL, body TEXT ${body},
    twice BIGINT GENERATED ALWAYS AS (sku % 100 * 2)); ${insert}`;
  t.is(outcome(await check(insert, { against: notes("DEFAULT 'none'") })), 'agrees');
  t.is((await check(insert, { against: notes('') })).status, 'mismatch');
  const filled = 'INSERT INTO notes (sku, twice) SELECT sku, sku % 100 * 2 FROM offers';
  for (const against of [insert, filled]) t.is(outcome(await check(insert, { against })), 'agrees');
});

test.serial('new rows may get any identity, and old ones keep theirs', async (t) => {
  const source = 'INSERT INTO tickets (sku) SELECT sku FROM offers';
  const numbered = `INSERT INTO tickets SELECT
    (SELECT coalesce(max(id), 0) FROM tickets) + row_number() OVER (), sku FROM offers`;
  t.is(outcome(await check(source)), 'agrees');
  t.is(outcome(await check(source, { against: numbered })), 'agrees');
  const against = `CREATE TABLE old AS SELECT sku FROM tickets; DELETE FROM tickets;
    INSERT INTO tickets (sku) SELECT sku FROM old UNION ALL SELECT sku FROM offers`;
  t.is((await check(source, { against })).status, 'mismatch');
});

test.serial('several writes of one table each find their own run', async (t) => {
  const raise = 'UPDATE prices SET price = 1 WHERE price IS NULL';
  const source = `${raise}; ${UPSERT}; ${PURGE}; INSERT OVERWRITE prices SELECT * FROM offers`;
  const statuses = async (...parts) => {
    const { findings } = await check(source, { against: parts.join(';\n') });
    return findings.map(({ status }) => status).join(' ');
  };
  const overwrite = 'DELETE FROM prices; INSERT INTO prices SELECT * FROM offers';
  const merge = `${UPDATE_MATCHED}; ${INSERT_REST}`;
  t.is(await statuses(raise, merge, PURGE, overwrite), 'agrees agrees agrees agrees');
  t.is(await statuses(raise, INSERT_REST, PURGE, overwrite), 'agrees mismatch agrees agrees');
  t.is(await statuses(merge, PURGE, overwrite), 'not-checked agrees agrees agrees');
});

test.serial('what a script declares, alters and renames is no part of a run', async (t) => {
  const start = `CREATE TABLE a (n INT); ALTER TABLE a ADD COLUMN m INT DEFAULT 7;
    INSERT INTO a (n) VALUES (1); ALTER TABLE a RENAME TO b;
    CREATE TABLE a (n INT)`;
  const rows = 'SELECT n FROM b';
  for (const overwrite of [
    `CREATE TABLE fresh AS ${rows}; DROP TABLE a; ALTER TABLE fresh RENAME TO a`,
    `DROP TABLE a; CREATE TABLE a (n INT); INSERT INTO a ${rows}`,
  ]) {
    const against = `${start}; ${overwrite}`;
    const { ok, findings } = await check(`${start}; INSERT OVERWRITE a ${rows}`, { against });
    t.true(ok, JSON.stringify(findings));
  }
});

test.serial('a query is not run on a staging table as it was before a change', async (t) => {
  const against = `CREATE TABLE s AS SELECT sku FROM offers; DELETE FROM s WHERE sku < 0; FROM s`;
  const found = await check('SELECT sku FROM offers WHERE sku >= 0', { against });
  t.is(found.status, 'not-checked');
});

test.serial('tables of one name in two schemas stay apart', async (t) => {
  const tables = 'CREATE TABLE raw.t (a INT); CREATE TABLE clean.t (a INT)';
  const source = 'INSERT OVERWRITE clean.t SELECT a FROM raw.t';
  const from = (emptied) => `DELETE FROM ${emptied}; INSERT INTO clean.t SELECT a FROM raw.t`;
  t.is((await check(source, { schema: tables, against: from('clean.t') })).status, 'agrees');
  t.is((await check(source, { schema: tables, against: from('raw.t') })).status, 'mismatch');
});

test.serial('the mistakes of writes are shrunk and named', async (t) => {
  const swap = 'UPDATE prices SET sku = price, price = sku % 7';
  const append = 'INSERT INTO prices SELECT * FROM offers';
  for (const [source, against, cause] of [
    [UPSERT, UPDATE_MATCHED, 'dropped-clause'],
    [swap, 'UPDATE prices SET sku = price; UPDATE prices SET price = sku % 7', 'assignment-order'],
    [PURGE, 'CREATE OR REPLACE TABLE prices AS FROM prices WHERE NOT price < 10', 'null-condition'],
    [append, `TRUNCATE prices; ${append}`, 'replaced-rows'],
    [
      "INSERT OVERWRITE shop.stock PARTITION (site = 'a') SELECT * FROM offers",
      "DELETE FROM stock; INSERT INTO stock SELECT *, 'a' FROM offers",
      'lost-rows',
    ],
  ]) {
    const found = await check(source, { against, rounds: 40 });
    t.is(outcome(found), `mismatch mismatch ${cause}`);
    t.is(inputRows(found), 1);
  }
});

test.serial('a table that is made anew must keep its columns, and be there', async (t) => {
  const narrow = 'CREATE OR REPLACE TABLE prices AS SELECT sku FROM prices';
  t.is(outcome(await check(PURGE, { against: narrow })), 'mismatch column-mismatch');
  t.is(outcome(await check(PURGE, { against: 'DROP TABLE prices' })), 'mismatch table-gone');
});

test.serial('where two source rows meet one row, the dataset is skipped', async (t) => {
  const [columns, row] = [
    ['sku', 'qty', 'site'],
    [1, 2, 'a'],
  ];
  const tables = {
    'shop.stock': { columns, rows: [row] },
    'shop.moves': { columns, rows: [row, row] },
  };
  const { status, datasets, codes } = await check(MERGE, { tables });
  t.deepEqual([status, datasets.skipped, codes], ['not-checked', 1, ['merge-conflict']]);
});

test.serial('a write starts from the given rows as the script has left them', async (t) => {
  const tables = { prices: { columns: ['sku', 'price'], rows: [[1, 5]] } };
  const { findings } = await check(`UPDATE prices SET price = 50; ${PURGE}`, { tables });
  t.deepEqual(
    findings.map(({ status }) => status),
    ['agrees', 'not-exercised'],
  );
});

test.serial('of the rows with one key, an upsert keeps the latest', async (t) => {
  const keyed = `CREATE TABLE latest (k INT, v INT, PRIMARY KEY (k) NOT ENFORCED);
    CREATE TABLE ticks (k INT NOT NULL, v INT, ts TIMESTAMP(3) NOT NULL, WATERMARK FOR ts AS ts)`;
  const options = { from: 'flink', schema: keyed, rounds: 30 };
  const source = 'INSERT INTO latest SELECT k, v FROM ticks';
  t.true((await check(source, options)).ok);
  const against = `INSERT OR REPLACE INTO latest SELECT k, v FROM ticks
    QUALIFY row_number() OVER (PARTITION BY k ORDER BY ts) = 1`;
  t.is((await check(source, { ...options, against })).status, 'mismatch');
});

test.serial('a table that nothing declares is written too', async (t) => {
  const partition = 'INSERT OVERWRITE report PARTITION (year = 2024) SELECT sku FROM offers';
  const against = (removal) => `${removal}; INSERT INTO report SELECT sku, 2024 FROM offers`;
  t.is(outcome(await check(partition)), 'agrees');
  t.is((await check(partition, { against: against('DELETE FROM report') })).status, 'mismatch');
  t.is(outcome(await check('DELETE FROM log WHERE amount > 5')), 'agrees');
  t.is(outcome(await check('TRUNCATE TABLE log')), 'agrees');
});

test.serial('a change to a table that the source only reads needs no engine to show', async (t) => {
  const query = 'SELECT sku FROM offers';
  const { ok, codes } = await check(query, { against: `${query}; DELETE FROM offers` });
  t.deepEqual([ok, codes], [false, ['changes-other-table']]);
  const against = 'DELETE FROM stock; INSERT INTO stock SELECT * FROM moves; DELETE FROM moves';
  t.is(
    outcome(await check(OVERWRITE, { against, emitCheck: true })),
    'mismatch changes-other-table',
  );
});

test.serial('an overwrite against a bare query says what was compared', async (t) => {
  const found = await check(OVERWRITE, { against: 'SELECT * FROM shop.moves' });
  t.is(outcome(found), 'agrees only-new-rows');
});

test.serial('an emitted check has the new rows of an overwrite, and no change', async (t) => {
  const options = { emitCheck: true };
  t.is(outcome(await check(OVERWRITE, options)), 'check-written only-new-rows');
  const merge = await check(MERGE, options);
  t.is(merge.status, 'not-checked');
  t.regex(merge.diagnostics[0].message, /--emit-check touches no table/);
  const against = 'INSERT INTO stock SELECT * FROM moves';
  t.is(outcome(await check(OVERWRITE, { ...options, against })), 'mismatch kept-rows');
});

test.serial('the script of a counterexample repeats it beside the real tables', async (t) => {
  const against = `CREATE TABLE kept AS SELECT * FROM prices WHERE prices.price > 10;
    DROP TABLE prices; ALTER TABLE kept RENAME TO prices`;
  const { script, actual } = (await check(PURGE, { against })).counterexample;
  const connection = await (await DuckDBInstance.create()).connect();
  const rowsOf = async (sql) => (await connection.runAndReadAll(sql)).getRows();
  await connection.run('CREATE TABLE prices AS SELECT 42 AS sku');
  t.is((await rowsOf(script)).length, actual.rows.length);
  t.deepEqual(await rowsOf('FROM prices'), [[42]]);
  t.deepEqual(await rowsOf('SELECT table_name FROM duckdb_tables() WHERE NOT temporary'), [
    ['prices'],
  ]);
  connection.closeSync();
});

test.serial('a write that is undone or never committed does not pass', async (t) => {
  const insert = 'INSERT INTO prices SELECT * FROM offers';
  for (const [source, against, expected] of [
    [PURGE, `BEGIN; ${PURGE}`, 'not-checked not-committed'],
    [insert, `START TRANSACTION; ${insert}`, 'not-checked not-committed'],
    [PURGE, `BEGIN; ${PURGE}; ROLLBACK`, 'not-checked not-committed'],
    [PURGE, `BEGIN; SAVEPOINT s; ${PURGE}; ROLLBACK TO s; COMMIT`, 'not-checked not-committed'],
    [PURGE, `BEGIN; ${PURGE}; SAVEPOINT s; ROLLBACK TO SAVEPOINT s; COMMIT`, 'agrees'],
    [PURGE, `BEGIN; ${PURGE}; END; BEGIN; ROLLBACK`, 'agrees'],
  ]) {
    t.is(outcome(await check(source, { against })).replaceAll(' not-run', ''), expected, against);
  }
});

test.serial('a MERGE that deletes agrees where source rows repeat a key', async (t) => {
  for (const condition of ['', 'AND s.id > 0']) {
    const merge = `MERGE INTO prices p USING tickets s ON p.sku = s.sku WHEN MATCHED ${condition} THEN DELETE`;
    t.is(outcome(await check(merge, { rounds: 30 })), 'agrees', condition);
  }
});

test.serial('an INSERT by position is held to the order of the columns', async (t) => {
  const swapped = 'INSERT INTO prices (price, sku) SELECT sku, price FROM offers';
  const partial = 'INSERT INTO prices (price) SELECT price FROM offers';
  const undeclared = 'fresh SELECT sku, price FROM offers';
  const listed = (values) => `INSERT INTO fresh (price, sku) SELECT ${values} FROM offers`;
  for (const [source, against, expected] of [
    [swapped, 'INSERT INTO prices SELECT sku, price FROM offers', 'mismatch mismatch'],
    [swapped, 'INSERT INTO prices SELECT price, sku FROM offers', 'agrees'],
    [partial, 'INSERT INTO prices SELECT NULL, price FROM offers', 'agrees'],
    [partial, 'INSERT INTO prices (sku, price) SELECT NULL, price FROM offers', 'agrees'],
    [`INSERT INTO ${undeclared}`, listed('price, sku'), 'agrees'],
    [`INSERT OVERWRITE ${undeclared}`, `DELETE FROM fresh; ${listed('price, sku')}`, 'agrees'],
    [`INSERT INTO ${undeclared}`, listed('sku, price'), 'mismatch mismatch assumed-columns'],
    [
      `MERGE INTO fresh f USING offers o ON f.price = o.price
       WHEN NOT MATCHED THEN INSERT (sku, price) VALUES (o.sku, o.price)`,
      `INSERT INTO fresh SELECT * FROM offers o
       WHERE NOT EXISTS (SELECT 1 FROM fresh f WHERE f.price = o.price)`,
      'agrees',
    ],
  ]) {
    t.is(outcome(await check(source, { against })), expected, against);
  }
});

test.serial("a MERGE may fail on another clause's overflow, but not on its division", async (t) => {
  const outcomeOf = async (value, against) => {
    const merge = (it) => `MERGE INTO t USING s ON t.k = s.k
      WHEN MATCHED AND s.zero = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET n = ${it}`;
    const { status, datasets } = await check(merge(value), {
      against: merge(against),
      schema: 'CREATE TABLE t (k INT, n INT); CREATE TABLE s (k INT, big BIGINT, zero INT)',
      tables: {
        t: { columns: ['k', 'n'], rows: [[1, 5]] },
        s: { columns: ['k', 'big', 'zero'], rows: [[1, 5_000_000_000, 0]] },
      },
    });
    return [status === 'engine-error', datasets.skipped];
  };
  t.deepEqual(await outcomeOf('s.big', 's.big'), [false, 1]);
  t.deepEqual(await outcomeOf('10 DIV s.zero', '10 // s.zero'), [true, 0]);
});
