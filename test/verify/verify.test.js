import test from 'ava';
import { verify } from '../../src/verify/index.js';
import { checker, inputRows, SCHEMA } from './support.js';

const check = checker(test, 'duckdb', { rounds: 20 });
const table = (columns, ...rows) => ({ columns: columns.split(' '), rows });

test.serial('ties are reported at their ORDER BY, and any order of them is right', async (t) => {
  const source = 'SELECT id, row_number() OVER (ORDER BY kind) AS n FROM events';
  for (const tieBreaker of ['id', 'id DESC', 'hash(id)']) {
    const against = source.replace('kind', `kind NULLS FIRST, ${tieBreaker}`);
    const { ok, status, diagnostics } = await check(source, { against });
    t.deepEqual([ok, status], [true, 'unspecified']);
    t.like(diagnostics, [{ code: 'depends-on-ties', column: 40, endColumn: 44 }]);
  }
});

test.serial('a mistake in a query that depends on ties is still found', async (t) => {
  const source = 'SELECT id, row_number() OVER (ORDER BY kind) AS n FROM events';
  const found = await check(source, { against: source });
  t.deepEqual([found.codes, inputRows(found)], [['mismatch', 'null-order'], 2]);
});

for (const [what, source, against] of [
  ['LIMIT', 'SELECT id FROM events LIMIT 2', 'SELECT id FROM events ORDER BY -id LIMIT 2'],
  [
    'first',
    'SELECT kind, first(id) AS f FROM events GROUP BY kind',
    'SELECT kind, max(id) AS f FROM events GROUP BY kind',
  ],
  [
    'collect_list',
    'SELECT collect_list(id) AS ids FROM events',
    'SELECT coalesce(list(id ORDER BY id DESC), []) AS ids FROM events',
  ],
  [
    'max_by',
    'SELECT max_by(id, ok) AS m FROM events',
    'SELECT first(id ORDER BY ok DESC, id) AS m FROM events WHERE ok IS NOT NULL',
  ],
  [
    'mode',
    'SELECT mode(kind) AS m FROM events',
    'SELECT (SELECT kind FROM events WHERE kind IS NOT NULL GROUP BY 1 ORDER BY count(*) DESC, 1 DESC LIMIT 1) AS m',
  ],
]) {
  test.serial(`the choice that ${what} leaves open is no mismatch`, async (t) => {
    t.like(await check(source, { against }), { status: 'unspecified', codes: ['depends-on-ties'] });
  });
}

test.serial('order counts only as far as ORDER BY fixes it', async (t) => {
  const source = 'SELECT id, ok FROM events ORDER BY ok';
  const tied = await check(source, { against: `${source} NULLS FIRST, id DESC` });
  t.is(tied.status, 'agrees');
  const { diagnostics } = await check(source, { against: 'SELECT id, ok FROM events' });
  t.regex(diagnostics[0].message, /wrong order on 2 rows/);
});

test.serial('what depends on rand() is left out, and the rest is compared', async (t) => {
  const source = 'SELECT id, rand() AS r FROM events';
  t.like(await check(source), { status: 'unspecified', codes: ['depends-on-random'] });
  const against = 'SELECT id + 1 AS id, random() AS r FROM events';
  t.is((await check(source, { against })).status, 'mismatch');
  const sampled = await check('SELECT id FROM events WHERE rand() < 0.999');
  t.like(sampled, { status: 'not-checked', codes: ['result-open', 'depends-on-random'] });
});

test.serial('doubles have a tolerance, and decimals and 64-bit integers have none', async (t) => {
  const statusOf = async (value, against) =>
    (await check(`SELECT ${value} AS v`, { against: `SELECT ${against} AS v` })).status;
  t.is(await statusOf('0.3D', '0.1::DOUBLE + 0.2::DOUBLE'), 'agrees');
  t.is(await statusOf('0.3D', '0.300001::DOUBLE'), 'mismatch');
  t.is(await statusOf('0.3', '0.300'), 'agrees');
  t.is(await statusOf('0.3', '0.1::DOUBLE + 0.2::DOUBLE'), 'mismatch');
  t.is(await statusOf('9007199254740993', '9007199254740992'), 'mismatch');
  t.is(await statusOf("'NULL'", 'NULL'), 'mismatch');
});

test.serial('data on which the source fails is skipped and counted', async (t) => {
  const { status, datasets } = await check('SELECT id, 10 DIV (amount % 2) AS q FROM events');
  t.is(status, 'agrees');
  t.true(datasets.skipped > 0);
});

test.serial('an engine that fails where the source does not is shown the row', async (t) => {
  const found = await check('SELECT try_cast(kind AS INT) AS n FROM events', {
    against: 'SELECT CAST(kind AS INT) AS n FROM events',
    rounds: 80,
  });
  t.is(found.status, 'engine-error');
  t.deepEqual(found.counterexample.tables[0].rows, [['n/a']]);
});

test.serial('a query that no row gets through is not a pass', async (t) => {
  for (const items of ['id', 'count(*) AS n']) {
    const found = await check(`SELECT ${items} FROM events WHERE id > 5 AND id < 5`, { rounds: 3 });
    t.like(found, { ok: false, status: 'not-exercised' });
  }
});

for (const rest of [
  "WHERE kind = 'refund' AND amount BETWEEN 7000 AND 7002 AND year(ts) = 1999 AND ok",
  "WHERE usr RLIKE '^[A-Z]{2}-\\\\d+$' AND lower(kind) LIKE '%sale_x'",
  'WHERE ts >= current_timestamp() - INTERVAL 3 HOURS AND d = current_date()',
  "JOIN users USING (usr) WHERE region IN ('EU', 'US') AND joined < d",
  "WHERE get_json_object(kind, '$.a.b') IS NOT NULL AND to_date(usr, 'dd/MM/yyyy') > '2001-01-01'",
  'GROUP BY usr HAVING count(*) > 60',
]) {
  test.serial(`generated rows get past ${rest}`, async (t) => {
    t.is((await check(`SELECT usr FROM events ${rest}`, { rounds: 6 })).status, 'agrees');
  });
}

test.serial('both sides read the same clock', async (t) => {
  const source = 'SELECT current_date() AS d, current_timestamp() AS t';
  const now = '2001-02-03T04:05:06';
  const against = "SELECT DATE '2001-02-03' AS d, now() AS t";
  t.like(await check(source, { now, against }), { ok: true, now: '2001-02-03 04:05:06' });
});

test.serial('a seed repeats a run, and another seed gives other tables', async (t) => {
  const find = async (seed) =>
    (
      await check('SELECT id, ts FROM events', {
        seed,
        against: 'SELECT -id AS id, ts FROM events',
      })
    ).counterexample;
  t.deepEqual(await find(1), await find(1));
  t.notDeepEqual(await find(1), await find(2));
});

test.serial(
  'given rows are shrunk until none can go, and differing cells are marked',
  async (t) => {
    const rows = Array.from({ length: 200 }, (_, id) => [id, id === 150 ? 77 : id]);
    const { counterexample, givenTables } = await check(
      'SELECT k, count(*) OVER (ORDER BY v RANGE CURRENT ROW) AS n FROM t',
      { tables: { t: table('k v', ...rows) }, against: 'SELECT k, 1 AS n FROM t' },
    );
    t.deepEqual(givenTables, ['t']);
    t.deepEqual(counterexample.tables[0].rows, [
      ['77', '77'],
      ['150', '77'],
    ]);
    t.deepEqual(counterexample.actual.differing, [[1], [1]]);
  },
);

test.serial(
  'given rows with too many ties to try raise no alarm, and hide no mistake',
  async (t) => {
    const tables = { t: table('k v', ...Array.from({ length: 60 }, (_, k) => [k, k % 3])) };
    const source = 'SELECT k, row_number() OVER (ORDER BY v) AS n FROM t';
    const statusOf = async (order) =>
      (await check(source, { tables, against: source.replace('BY v', `BY ${order}`) })).status;
    t.is(await statusOf('v, hash(k)'), 'unspecified');
    t.is(await statusOf('v DESC'), 'mismatch');
  },
);

test.serial('given rows reach a query through the views of its script', async (t) => {
  const script = 'CREATE VIEW big AS SELECT k FROM t WHERE k > 1; SELECT k * 2 AS k FROM big;';
  const against = 'CREATE VIEW big AS SELECT k FROM t WHERE k > 1; SELECT 4 AS k FROM big;';
  const found = await check(script, { tables: { t: table('k', [1], [2], [3]) }, against });
  t.like(found.findings, [{ status: 'agrees' }, { status: 'mismatch' }]);
  t.like(found.counterexample.tables, [{ name: 'big', rows: [['3']] }]);
});

test.serial('the queries of INSERT, CREATE TABLE AS and views are paired by name', async (t) => {
  const { findings } = await check(
    `CREATE TABLE totals (usr STRING, mean DECIMAL(12, 1));
     INSERT INTO totals SELECT usr, avg(amount) FROM events GROUP BY usr;
     CREATE TABLE kinds AS SELECT DISTINCT kind FROM events;
     CREATE VIEW recent AS SELECT id AS k FROM events WHERE amount > 3;`,
    {
      against: `CREATE VIEW helper AS SELECT * FROM events WHERE amount > 3;
        CREATE OR REPLACE VIEW recent (k) AS SELECT helper.id FROM helper;
        CREATE TABLE kinds AS (SELECT kind FROM events);
        INSERT INTO totals (mean, usr) SELECT avg(amount), usr FROM events GROUP BY usr;`,
    },
  );
  t.like(findings, [
    { line: 2, status: 'agrees' },
    { line: 3, status: 'mismatch' },
    { line: 4, status: 'agrees' },
  ]);
});

test.serial('column names count, but for their case and those that are invented', async (t) => {
  const source = 'SELECT usr, count(*) FROM events GROUP BY usr';
  t.true(
    (await check(source, { against: 'SELECT usr AS USR, count(*) n FROM events GROUP BY 1' })).ok,
  );
  for (const items of ['usr AS who, count(*)', 'usr']) {
    const { codes } = await check(source, { against: `SELECT ${items} FROM events GROUP BY 1` });
    t.deepEqual(codes, ['column-mismatch']);
  }
});

test.serial('arrays, structs and maps go in and come out', async (t) => {
  const schema =
    'CREATE TABLE t (a ARRAY<INT>, s STRUCT<x: DOUBLE, y: STRING>, m MAP<STRING, INT>)';
  t.is((await check('SELECT a, s, m, s.y FROM t', { schema, rounds: 5 })).status, 'agrees');
  const against = 'SELECT list_reverse(a) AS a FROM t';
  t.is((await check('SELECT a FROM t', { schema, against })).status, 'mismatch');
});

test.serial('a schema is inferred from how the query uses its tables', async (t) => {
  const { status, inferredSchema } = await check(
    `SELECT c.name, window.start, sum(o.weight_kg * 2) AS w FROM shop.orders o
     JOIN customers c ON o.customer_id = c.id WHERE o.paid AND o.lines > 2
     GROUP BY c.name, window(o.placed, '1 hour')`,
    { schema: '' },
  );
  t.is(status, 'agrees');
  for (const column of ['placed TIMESTAMP', 'paid BOOLEAN', 'lines INT', 'customer_id BIGINT']) {
    t.true(inferredSchema.includes(column), column);
  }
  t.like(await check('SELECT paid FROM shop.orders', { schema: inferredSchema, rounds: 2 }), {
    ok: true,
    inferredSchema: undefined,
  });
});

test.serial('templates and renames name the same tables on both sides', async (t) => {
  const model = "{{ config(materialized='view') }}\nSELECT o.k FROM {{ ref('orders') }} o";
  t.true((await check(model, { rounds: 3 })).ok);
  const renamed = { renames: { events: 'app.log' }, against: 'SELECT log.id FROM app.log' };
  t.true((await check('SELECT id FROM events', { ...renamed, rounds: 3 })).ok);
});

test.serial('what cannot be checked says why', async (t) => {
  for (const [source, options, code] of [
    ['SELECT FROM WHERE', {}, 'syntax-error'],
    ['SELECT id FROM events WHERE id > {{ low(1) }}', {}, 'unfilled-placeholder'],
    ['SELECT my_udf(x -> x) AS v FROM events', {}, 'not-runnable'],
    ['SELECT 1 DIV 0 AS v', {}, 'division-by-zero'],
    ['SELECT 1 AS v', { against: 'SELECT 1 AS v; SELECT 2' }, 'unpaired-query'],
    ['SELECT 1 AS v', { against: "SELECT 'open" }, 'unclosed-text'],
  ]) {
    const { ok, status, codes } = await check(source, options);
    t.deepEqual([ok, status, codes[0]], [false, 'not-checked', code]);
  }
});

test.serial('the embedded engine reads no file', async (t) => {
  const against = `SELECT size AS v FROM read_text('${new URL(import.meta.url).pathname}')`;
  const { status, diagnostics } = await check('SELECT 1 AS v', { against });
  t.is(status, 'engine-error');
  t.regex(diagnostics[0].message, /disabled/);
});

test.serial('a query with no end is stopped, and the engine goes on', async (t) => {
  const against = 'SELECT max(hash(range)) AS v FROM range(1000000000000000)';
  t.deepEqual((await check('SELECT 1 AS v', { against, timeout: 0.05 })).codes, ['timeout']);
  t.true((await check('SELECT 1 AS v')).ok);
});

test('wrong options and a missing engine are thrown', async (t) => {
  const run = (options) =>
    verify('SELECT 1', { from: 'spark', to: 'duckdb', schema: SCHEMA, ...options });
  await t.throwsAsync(run({ rounds: 0 }), { message: /rounds/ });
  await t.throwsAsync(run({ now: 'noon' }), { message: /now/ });
  await t.throwsAsync(run({ to: 'snowflake' }), { code: 'no-engine' });
  await t.throwsAsync(run({ signal: AbortSignal.abort() }), { name: 'AbortError', any: true });
});

test.serial('a translation may count on a declared PRIMARY KEY, and on no less', async (t) => {
  const source = 'SELECT shop, day, sum(total) AS total FROM sales GROUP BY shop, day';
  const against = 'SELECT shop, day, total FROM sales';
  const statusWith = async (key) => {
    const columns = 'shop STRING NOT NULL, day DATE NOT NULL, till INT NOT NULL, total BIGINT';
    const schema = `CREATE TABLE sales (${columns}${key && `, PRIMARY KEY (${key})`})`;
    return (await check(source, { schema, against })).status;
  };
  t.is(await statusWith('Shop'), 'agrees');
  t.is(await statusWith('shop, day'), 'agrees');
  t.is(await statusWith('shop, day, till'), 'mismatch');
  t.is(await statusWith(''), 'mismatch');
});

test.serial('an id that is only a part of the PRIMARY KEY repeats', async (t) => {
  const source = `CREATE TABLE lines (id INT NOT NULL, line INT NOT NULL, PRIMARY KEY (id, line));
    SELECT DISTINCT id FROM lines`;
  t.is((await check(source, { against: 'SELECT id FROM lines' })).status, 'mismatch');
});

test.serial('a failure on rows that are dropped later is one of the source too', async (t) => {
  const sources = [
    "SELECT id, CASE WHEN ok THEN (SELECT joined FROM users WHERE region = 'x') END AS j FROM events",
    `WITH m AS (SELECT usr, map_from_entries(collect_list(struct(id, amount))) AS m FROM events GROUP BY usr)
     SELECT size(m) AS n FROM m JOIN users USING (usr)`,
  ];
  for (const source of sources) t.is((await check(source)).status, 'agrees', source);
  const guarded = 'SELECT CASE WHEN amount <> 0 THEN id % amount ELSE 0 END AS r FROM events';
  const against =
    "SELECT CASE WHEN amount = 0 THEN error('zero') ELSE coalesce(id % amount, 0) END AS r FROM events";
  t.is((await check(guarded, { against })).status, 'engine-error');
});

test.serial('a year that the guarantee leaves out is no mismatch', async (t) => {
  const source =
    "SELECT to_date(concat(lpad(amount, 4, '0'), '-01-02'), 'yyyy-MM-dd') AS d FROM events WHERE amount IN (0, 2024)";
  t.is((await check(source)).status, 'agrees');
});

test.serial('rows that hang on the rounding of a float aggregate are no mismatch', async (t) => {
  // Added from the left these give 0.6000000000000001, and from the right 0.6.
  const tables = { t: { columns: ['x'], rows: [[0.1], [0.2], [0.3]] } };
  const statusFor = async (limit) => {
    const { status } = await check(`SELECT count(*) AS n FROM t HAVING sum(x) > ${limit}`, {
      schema: 'CREATE TABLE t (x DOUBLE)',
      tables,
      against: 'SELECT count(*) AS n FROM t HAVING sum(x ORDER BY x DESC) > 0.6::DOUBLE',
    });
    return status;
  };
  t.not(await statusFor(0.6), 'mismatch');
  t.is(await statusFor(0.5), 'mismatch');
});
