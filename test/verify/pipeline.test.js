import { DuckDBInstance } from '@duckdb/node-api';
import test from 'ava';
import { translate } from '../../src/index.js';
import { openEngine, verifyPipeline } from '../../src/verify/index.js';

const engines = {};
const engineFor = (to) => (engines[to] ??= openEngine(to));
test.after.always(() => Promise.all(Object.values(engines).map(async (it) => (await it).close())));

const asFiles = (texts) => Object.entries(texts).map(([path, text]) => ({ path, text }));

async function run(files, { against, to = 'duckdb', ...options } = {}) {
  return verifyPipeline(asFiles(files), {
    from: 'databricks',
    to,
    engine: await engineFor(to),
    rounds: 12,
    against: against && asFiles(against),
    ...options,
  });
}

const statuses = ({ findings }) => findings.map((it) => `${it.path}:${it.line} ${it.status}`);
const tables = (result) => Object.fromEntries(result.tables.map((it) => [it.name, it.status]));

const SCHEMA = 'CREATE TABLE raw.orders (id INT, region STRING, amount INT, status STRING)';
// The names put the files in the wrong order, and both have a temporary view called v.
const SHOP = {
  'a_report.sql': `USE shop;
CREATE TEMP VIEW v AS SELECT region, sum(amount) AS total FROM clean GROUP BY region;
MERGE INTO totals t USING v ON t.region = v.region
WHEN MATCHED THEN UPDATE SET total = t.total + v.total
WHEN NOT MATCHED THEN INSERT (region, total) VALUES (v.region, v.total);
CREATE TABLE large AS SELECT region FROM totals WHERE total > 1000;`,
  'b_clean.sql': `CREATE TABLE IF NOT EXISTS shop.totals (region STRING, total BIGINT);
CREATE TABLE shop.clean (id INT, region STRING, amount INT);
CREATE TEMP VIEW v AS SELECT * FROM raw.orders WHERE status = 'paid';
INSERT INTO shop.clean SELECT id, region, amount FROM v WHERE amount < 5000;
DELETE FROM shop.clean WHERE region = 'test';`,
};

function shopWith(path, right, wrong) {
  const options = {
    from: 'databricks',
    to: 'duckdb',
    schema: `${SCHEMA}; ${SHOP['b_clean.sql'].split(';', 2).join(';')}`,
  };
  return Object.fromEntries(
    Object.entries(SHOP).map(([name, text]) => {
      const { sql } = translate(text, options);
      if (name === path && !sql.includes(right)) throw new Error(`No ${right} in ${sql}`);
      return [name, name === path ? sql.replace(right, wrong) : sql];
    }),
  );
}

for (const to of ['duckdb', 'sqlite']) {
  test.serial(`a project runs in the order of its dependencies on ${to}`, async (t) => {
    const result = await run(SHOP, { schema: SCHEMA, to });
    t.deepEqual(statuses(result), [
      'b_clean.sql:3 agrees',
      'b_clean.sql:4 agrees',
      'b_clean.sql:5 agrees',
      'a_report.sql:2 agrees',
      'a_report.sql:3 agrees',
      'a_report.sql:6 agrees',
    ]);
    const seeded = result.tables.filter((it) => it.seeded).map(({ name }) => name);
    t.deepEqual(seeded.sort(), ['raw.orders', 'shop.totals']);
    t.true(result.ok);
  });
}

test.serial(
  'a mistake is named at its statement, with the smallest seed and a script',
  async (t) => {
    const against = shopWith('b_clean.sql', 'amount < 5000', 'amount <= 5000');
    const result = await run(SHOP, { schema: SCHEMA, against });
    const wrong = result.findings.filter(({ status }) => status !== 'agrees');
    t.like(wrong, [{ path: 'b_clean.sql', line: 4, status: 'mismatch', table: 'shop.clean' }]);
    t.is(wrong.length, 1);
    t.true(wrong[0].affects.includes('shop.large'));
    const { tables: seed, expected, actual, script } = wrong[0].counterexample;
    t.deepEqual(
      seed.map(({ name, rows }) => [name, rows.length]),
      [['raw.orders', 1]],
    );
    t.deepEqual(seed[0].rows[0].slice(2), ['5000', 'paid']);
    t.deepEqual([expected.rows.length, actual.rows.length], [0, 1]);
    t.like(
      result.tables.find(({ name }) => name === 'shop.totals'),
      {
        status: 'mismatch',
        cause: { path: 'b_clean.sql', line: 4 },
      },
    );
    const duckdb = await (await DuckDBInstance.create()).connect();
    t.is((await duckdb.runAndReadAll(script)).getRows()[0][2], 5000);
  },
);

for (const [path, right, wrong, place] of [
  ['a_report.sql', 'total > 1000', 'total >= 1000', 'a_report.sql:6 mismatch'],
  ['a_report.sql', 't.total + v.total', 'v.total', 'a_report.sql:3 mismatch'],
  ['b_clean.sql', "= 'paid'", "<> 'paid'", 'b_clean.sql:3 mismatch'],
  ['b_clean.sql', "DELETE FROM shop.clean\nWHERE region = 'test';", '', 'b_clean.sql:5 mismatch'],
  ['b_clean.sql', 'amount < 5000', 'nothing < 5000', 'b_clean.sql:4 engine-error'],
]) {
  test.serial(`the sides part at ${place} with ${wrong || 'a statement left out'}`, async (t) => {
    const result = await run(SHOP, {
      schema: SCHEMA,
      against: shopWith(path, right, wrong),
      rounds: 24,
    });
    t.deepEqual(
      statuses(result).filter((it) => /mismatch|error/.test(it)),
      [place],
    );
  });
}

test.serial('ties, random numbers and the clock raise no alarm further on', async (t) => {
  const text = `CREATE TABLE picked AS SELECT id, amount, rand() AS r, current_timestamp() AS at
  FROM raw.orders QUALIFY row_number() OVER (PARTITION BY region ORDER BY status) = 1;
CREATE TABLE half AS SELECT id, amount, at FROM picked WHERE r < 0.5;
CREATE TABLE total AS SELECT sum(amount) AS total, max(at) AS at FROM half;`;
  const expected = ['q.sql:1 unspecified', 'q.sql:3 agrees', 'q.sql:4 agrees'];
  t.deepEqual(statuses(await run({ 'q.sql': text }, { schema: SCHEMA })), expected);
  const against = {
    'q.sql': text
      .replace('rand()', 'random()')
      .replace('timestamp()', 'timestamp')
      .replaceAll(/\bat\b/g, '"at"')
      .replace('ORDER BY status', 'ORDER BY status NULLS FIRST, id DESC'),
  };
  t.deepEqual(statuses(await run({ 'q.sql': text }, { schema: SCHEMA, against })), expected);
});

test.serial(
  'a statement that cannot be translated is named, and the rest is compared',
  async (t) => {
    const result = await run(
      {
        'a.sql': `CREATE TABLE some (id INT);
INSERT INTO some SELECT id FROM raw.orders TABLESAMPLE (10 PERCENT);`,
        'b.sql': `CREATE TABLE later AS SELECT id + 1 AS id FROM some;
CREATE TABLE never AS SELECT id FROM raw.orders WHERE id > 1 AND id < 1;`,
      },
      { schema: SCHEMA },
    );
    t.deepEqual(statuses(result), [
      'a.sql:2 not-checked',
      'b.sql:1 agrees',
      'b.sql:2 not-exercised',
    ]);
    t.deepEqual(result.findings[0].affects, ['later']);
    t.like(tables(result), { some: 'not-checked', never: 'not-exercised' });
    t.deepEqual(result.tables.find(({ name }) => name === 'later').cause, {
      path: 'a.sql',
      line: 2,
    });
    t.false(result.ok);
  },
);

test.serial('all files share one value for a placeholder, and one guess for a table', async (t) => {
  const result = await run({
    'a.sql':
      "INSERT INTO ${db}.daily SELECT page, sum(n) AS hits FROM ${db}.stage WHERE day = '${day}' GROUP BY page",
    'b.sql':
      "INSERT OVERWRITE ${db}.stage PARTITION (day = '${day}') SELECT page, n FROM ${db}.events WHERE n > 3",
    'c.sql': 'CREATE TABLE ${db}.places AS SELECT country FROM ${db}.events',
  });
  t.deepEqual(statuses(result), ['b.sql:1 agrees', 'a.sql:1 agrees', 'c.sql:1 agrees']);
  t.deepEqual(result.assumptions.map(({ name }) => name).sort(), ['day', 'db']);
  t.regex(result.inferredSchema, /events \([^)]*page[^)]*country|events \([^)]*country[^)]*page/);
});

test.serial('tables that fill each other start from seed rows', async (t) => {
  const result = await run(
    {
      'a.sql': 'INSERT INTO ping SELECT n + 1 FROM pong WHERE n < 100',
      'b.sql': 'INSERT INTO pong SELECT n * 2 FROM ping WHERE n < 100',
    },
    { schema: 'CREATE TABLE ping (n INT); CREATE TABLE pong (n INT)' },
  );
  t.deepEqual(tables(result), { ping: 'agrees', pong: 'agrees' });
});

test.serial('tables are altered, renamed, replaced and dropped on both sides', async (t) => {
  const text = `CREATE TABLE t AS SELECT id, amount FROM raw.orders;
ALTER TABLE t ADD COLUMN note STRING;
UPDATE t SET note = 'big' WHERE amount > 10;
ALTER TABLE t RENAME TO u;
CREATE OR REPLACE TABLE u AS SELECT id, note FROM u WHERE note IS NOT NULL;
CREATE VIEW w AS SELECT count(*) AS n FROM u;
INSERT OVERWRITE u SELECT id, status FROM raw.orders;
SELECT * FROM w;
DROP VIEW w;`;
  const result = await run({ 'q.sql': text }, { schema: SCHEMA });
  t.deepEqual(
    statuses(result),
    [1, 3, 5, 6, 7, 8].map((line) => `q.sql:${line} agrees`),
  );
});

test.serial('given rows are the seed', async (t) => {
  const orders = {
    columns: ['id', 'amount'],
    rows: [
      [1, 7],
      [2, 9],
      [3, 11],
    ],
  };
  const result = await run(
    { 'q.sql': 'CREATE TABLE t AS SELECT id FROM orders WHERE amount > 9' },
    {
      tables: { orders },
      against: { 'q.sql': 'CREATE TABLE t AS SELECT id FROM orders WHERE amount >= 9' },
    },
  );
  t.deepEqual(result.findings[0].counterexample.tables[0].rows, [['2', '9']]);
  t.deepEqual(result.findings[0].givenTables, ['orders']);
});

test.serial('a statement set runs in its turns, and flows fill their tables', async (t) => {
  const job = `CREATE TABLE bids (item INT, price INT, twice AS price * 2) WITH ('connector' = 'kafka');
CREATE TABLE best (item INT, price INT, PRIMARY KEY (item) NOT ENFORCED) WITH ('connector' = 'jdbc');
CREATE TABLE dear (item INT) WITH ('connector' = 'print');
EXECUTE STATEMENT SET BEGIN
INSERT INTO dear SELECT item FROM best WHERE price > 10;
INSERT INTO best SELECT item, max(twice) FROM bids WHERE item IS NOT NULL GROUP BY item;
END;`;
  t.deepEqual(statuses(await run({ 'j.sql': job }, { from: 'flink' })), [
    'j.sql:6 agrees',
    'j.sql:5 agrees',
  ]);
  const flows = `CREATE OR REFRESH STREAMING TABLE users;
APPLY CHANGES INTO LIVE.users FROM STREAM(raw.orders) KEYS (region) SEQUENCE BY id;
CREATE OR REFRESH MATERIALIZED VIEW counts COMMENT 'By status' AS SELECT status, count(*) AS n FROM LIVE.users GROUP BY status;`;
  const result = await run({ 'p.sql': flows }, { schema: SCHEMA });
  t.true(result.ok);
  t.is(tables(result).counts, 'agrees');
});

test.serial('a translation reaches no table but the copies', async (t) => {
  const files = {
    'q.sql': 'CREATE TABLE t AS SELECT id FROM raw.orders;\nALTER TABLE t ADD COLUMN n INT;',
  };
  for (const text of [
    'CREATE TABLE t AS SELECT id FROM payroll; ALTER TABLE t ADD COLUMN n INT',
    'CREATE TABLE t AS SELECT id FROM raw.orders; ALTER TABLE t ADD COLUMN n INT; DELETE FROM payroll',
    'CREATE TABLE t AS SELECT id FROM raw.orders; ALTER TABLE t ADD COLUMN n INT, RENAME TO other.t',
  ]) {
    const result = await run(files, { schema: SCHEMA, against: { 'q.sql': text } });
    const all = [...result.diagnostics, ...result.findings.flatMap((it) => it.diagnostics)];
    t.regex(
      all.find(({ severity }) => severity === 'error').code,
      /^(unknown-table|unpaired-query)$/,
      text,
    );
  }
});

test.serial('a wrong view is no fault of the statements that read it', async (t) => {
  const text = `CREATE VIEW v AS SELECT id FROM raw.orders WHERE id > 5;
CREATE TABLE t AS SELECT id FROM v;`;
  const against = { 'q.sql': text.replace('>', '>=') };
  const result = await run({ 'q.sql': text }, { schema: SCHEMA, against, rounds: 24 });
  t.deepEqual(statuses(result), ['q.sql:1 mismatch', 'q.sql:2 agrees']);
  t.is(tables(result).t, 'mismatch');
});

test.serial('a job whose header names its own tables keeps them', async (t) => {
  const job = (from, to) => `-- spark-sql -d source_table=${from} -d destination_table=${to}
INSERT INTO \${destination_table} SELECT id FROM \${source_table} WHERE id > 1`;
  const result = await run({
    'a.sql': job('db.middle', 'db.last'),
    'b.sql': job('db.first', 'db.middle'),
  });
  t.deepEqual(statuses(result), ['b.sql:2 agrees', 'a.sql:2 agrees']);
  t.deepEqual(tables(result), { 'db.first': 'seed', 'db.middle': 'agrees', 'db.last': 'agrees' });
});

test.serial('DROP SCHEMA CASCADE takes its tables and views, and no others', async (t) => {
  const result = await run({
    'job.sql': `CREATE TABLE tmp.a AS SELECT 1 AS n;
CREATE TABLE other.a AS SELECT 2 AS n;
CREATE VIEW tmp.v AS SELECT n FROM tmp.a;
DROP SCHEMA tmp CASCADE;
CREATE TABLE IF NOT EXISTS tmp.a AS SELECT 'x' AS s;
CREATE TABLE IF NOT EXISTS other.a AS SELECT 3 AS n;
SELECT s, n FROM tmp.a, other.a`,
  });
  t.deepEqual(
    statuses(result),
    [1, 2, 3, 5, 7].map((line) => `job.sql:${line} agrees`),
  );
});

test.serial('a write that the translation undoes or never commits does not pass', async (t) => {
  const job = 'DELETE FROM raw.orders WHERE amount > 5';
  for (const end of ['ROLLBACK', '']) {
    const against = { 'job.sql': `BEGIN; ${job}; ${end}` };
    const { findings } = await run({ 'job.sql': job }, { against, schema: SCHEMA });
    t.like(findings, [{ status: 'not-checked', diagnostics: [{ code: 'not-committed' }] }]);
  }
});

test.serial('constants that take the place of seeded rows count as work', async (t) => {
  const job = `CREATE TABLE a AS SELECT id FROM raw.orders;
CREATE OR REPLACE TABLE a AS SELECT 1 AS n;
INSERT OVERWRITE a VALUES (2);
CREATE TABLE b AS SELECT n + 1 AS m FROM a`;
  t.deepEqual(
    statuses(await run({ 'job.sql': job }, { schema: SCHEMA })),
    [1, 2, 3, 4].map((line) => `job.sql:${line} agrees`),
  );
});
