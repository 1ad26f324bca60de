// What draws a warning or a refusal without a schema. golden/no-schema.test.js checks the rows.
import { DuckDBInstance } from '@duckdb/node-api';
import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { translate } from '../../src/translate/index.js';

const translated = (sql, to, from = 'databricks') => translate(sql, { from, to });

const BOTH = ['duckdb', 'postgres'];

const WARNED = [
  ['SELECT to_timestamp(s) FROM t', BOTH, /t\.s is not text that ends with a zone/],
  ['SELECT CAST(s AS TIMESTAMP) FROM t', BOTH, /t\.s is not text that ends with a zone/],
  ['SELECT hour(created_str) FROM t', BOTH, /not text that ends with a zone/],
  ['SELECT CAST(x * y AS STRING) FROM t', BOTH, /is not a float/],
  ["SELECT concat(score, '!') FROM t", BOTH, /t\.score is not a float/],
  ["SELECT 1 FROM t WHERE d >= date_format(ts, 'yyyy-MM-01')", BOTH, /t\.d is text like/],
  ['SELECT 1 FROM t WHERE ts >= from_unixtime(1710028800)', BOTH, /t\.ts is text like/],
  ["WITH p AS (SELECT '2024-03-10' AS s) SELECT 1 FROM t, p WHERE d >= s", BOTH, /d is text like/],
  ["SELECT if(ok, d, date_format(ts, 'yyyy-MM-dd')) FROM t", BOTH, /t\.d is text like/],
  [
    'SELECT lag(a, 1, b) OVER (ORDER BY id) FROM t',
    BOTH,
    /t\.a is of the same type as its default/,
  ],
  [
    "SELECT lead(d, 1, TIMESTAMP '2999-12-31 10:00:00') OVER (ORDER BY id) FROM t",
    BOTH,
    /t\.d is a TIMESTAMP/,
  ],
  [
    'SELECT a, NULL FROM t UNION SELECT NULL, NULL FROM t UNION SELECT NULL, b FROM t',
    ['postgres'],
    /t\.b is text, like the NULLs/,
  ],
  ['SELECT d - lag(d) OVER (ORDER BY d) FROM t', ['duckdb', 'postgres'], /t\.d is not a DATE/],
  ['SELECT a - b FROM t', ['snowflake', 'bigquery', 'mysql', 'sqlite'], /t\.a is a number/],
  ['SELECT d - row_number() OVER (ORDER BY d) FROM t', ['mysql', 'sqlite', 'trino'], /a number/],
  ['SELECT d - n, n * 2 FROM t', ['mysql', 'trino'], /t\.d is a number/],
  ['SELECT shiftleft(x, 33) FROM t', ['duckdb', 'postgres', 'trino'], /t\.x is a BIGINT/],
  ['SELECT coalesce(sum(x), 0.125) FROM t', ['duckdb'], /t\.x is not a DECIMAL with fewer places/],
  ['SELECT sum(x) FROM t UNION SELECT y FROM t', ['duckdb'], /not a DECIMAL with fewer places/],
  ['SELECT round(x * 3, 1) FROM t', ['sqlite'], /t\.x is not a DECIMAL/],
  ["SELECT concat(x, '!') FROM t", ['bigquery', 'trino'], /Assumed that t\.x is/],
  ["SELECT concat_ws(',', tags) FROM t", ['duckdb', 'postgres'], /t\.tags is an ARRAY/],
  ['SELECT reverse(tags) FROM t', ['duckdb', 'postgres'], /t\.tags is text, and not an ARRAY/],
  ['SELECT size(attrs) FROM t', ['duckdb', 'postgres'], /t\.attrs is an ARRAY, and not a MAP/],
  ['SELECT m[1] FROM t', ['duckdb', 'postgres'], /t\.m is an ARRAY, and not a MAP/],
  ['SELECT sales[2024] FROM t', ['duckdb', 'postgres'], /t\.sales is an ARRAY, and not a MAP/],
  ['SELECT a FROM t WHERE size(p) > 0 ORDER BY p', BOTH, /t\.p is not an array or a struct with/],
  ['SELECT max(tags) FROM t', BOTH, /t\.tags is not an array or a struct with/],
  ['SELECT array(1) UNION ALL SELECT max(p) FROM t', BOTH, /t\.p is not an array or a struct with/],
  ['SELECT rank() OVER (ORDER BY tags) FROM t', BOTH, /t\.tags is not an array or a struct with/],
  ['CREATE MATERIALIZED VIEW v (id INT) AS SELECT id FROM t', BOTH, /t\.id is an integer/],
  ['SELECT bigint(max(block_time)) FROM t', BOTH, /block_time is a TIMESTAMP/],
  ['SELECT max(is_paid) FROM t', ['postgres'], /t\.is_paid is not a BOOLEAN/],
  ...[
    ['ARRAY<INT>', 'array(p)'],
    ['ARRAY<INT>', 'p'],
    ['MAP<STRING, INT>', "map('a', p)"],
    ['STRUCT<a: ARRAY<INT>>', "named_struct('a', array(p))"],
  ].map(([type, value]) => [
    `CREATE TABLE o (x ${type}); INSERT INTO o SELECT ${value} FROM src`,
    ['duckdb', 'postgres'],
    /src\.p is of the type/,
  ]),
  ['SELECT 1 FROM (SELECT * FROM a JOIN b ON a.k = b.k)', ['mysql'], /a and b give this subquery/],
  [
    "SELECT 1 FROM t JOIN (SELECT date_trunc('HOUR', x) AS ts FROM u) USING (ts)",
    ['sqlite'],
    /t\.ts is a TIMESTAMP/,
  ],
];

for (const [sql, targets, message] of WARNED) {
  for (const to of targets) {
    test(`${to} warns of ${sql}`, (t) => {
      const { status, diagnostics } = translated(sql, to);
      t.is(status, 'assumed');
      t.regex(diagnostics.find(({ severity }) => severity === 'warning').message, message);
    });
  }
}

const EXACT = [
  ['SELECT round(price, 1) + amount FROM t', BOTH, /, 1\) \+ amount/],
  ['SELECT floor(x) + y FROM t', BOTH, /^SELECT CAST\(floor\(x\) AS BIGINT\) \+ y/],
  ['SELECT CAST(x AS DECIMAL(10, 2)) FROM t', ['duckdb'], /CAST\(x AS TEXT\) AS DECIMAL/],
  [
    'CREATE TABLE o (a DECIMAL(10, 2)); INSERT INTO o SELECT x FROM t',
    ['duckdb'],
    /CAST\(x AS TEXT\) AS DECIMAL/,
  ],
  ["SELECT concat(name, id + 1), hour(ts) FROM t WHERE d > '2024-03-10'", ['duckdb'], /hour\(/],
  ['SELECT year(year_month) FROM t', BOTH, /CAST\(year_month AS TEXT\)/],
  ["SELECT year('${snapshot}')", BOTH, /\|\| '-1-1'/],
  ["SELECT to_date('${start_of_month}')", BOTH, /CAST\('\$\{start_of_month\}' AS DATE/],
  ["SELECT to_timestamp('${d} ${h}:${mm}')", BOTH, /\{mm\}' AS TIMESTAMP/],
  ['SELECT lag(a, 1, a) OVER (ORDER BY id) FROM t', BOTH, /lag\(a, 1, a\)/],
  [
    'SELECT NULL AS p UNION ALL SELECT NULL UNION ALL SELECT x FROM t',
    ['postgres'],
    /UNION ALL\s+\(\s*SELECT NULL/,
  ],
  [
    'WITH c AS (SELECT NULL AS p) SELECT p FROM c UNION SELECT x FROM t',
    ['postgres'],
    /SELECT NULL AS p FROM c/,
  ],
  [
    'WITH c AS (SELECT NULL AS p) SELECT coalesce(p, x) FROM c, t',
    ['postgres'],
    /coalesce\(NULL, /,
  ],
];

for (const [sql, targets, written] of EXACT) {
  for (const to of targets) {
    test(`${to} needs no type for ${sql}`, (t) => {
      const result = translated(sql, to);
      t.is(result.status, 'exact');
      t.regex(result.sql, written);
    });
  }
}

const NUMBERS = [
  ['SELECT a - b FROM t WHERE a > 0'],
  ['SELECT (a - b) * 2 FROM t'],
  ['SELECT sum(a) - sum(b) FROM t'],
  ['SELECT coalesce(a, 0) - b FROM t'],
  ['SELECT a - count(*) OVER () FROM t'],
  ['SELECT step FROM (SELECT a - lag(a) OVER (ORDER BY b) AS step FROM t) WHERE step > 1'],
  ['WITH c AS (SELECT * FROM t WHERE a > 0) SELECT a - b FROM c'],
  ['SELECT a - b FROM t', 'flink'],
];

for (const [sql, from] of NUMBERS) {
  test(`no date can be meant in ${sql}${from ? ` on ${from}` : ''}`, (t) => {
    for (const to of ['duckdb', 'postgres', 'mysql', 'sqlite', 'trino', 'snowflake', 'bigquery']) {
      t.deepEqual(translated(sql, to, from).diagnostics, [], to);
    }
  });
}

for (const sql of [
  'SELECT year(max(ts)), max(price) > 5, min(x) FROM t',
  'SELECT tags[0], size(tags) FROM t',
  'CREATE TABLE o (x ARRAY<INT>); INSERT INTO o SELECT array(1, 2) FROM src',
]) {
  test(`nothing hints at another type in ${sql}`, (t) => {
    for (const to of ['duckdb', 'postgres']) t.deepEqual(translated(sql, to).diagnostics, [], to);
  });
}

test('DuckDB joins undeclared arrays as arrays, and other values as text', async (t) => {
  const { sql } = translated(
    "SELECT concat(a, b), concat(i, i), concat_ws('-', a) FROM t",
    'duckdb',
  );
  const engine = await EMBEDDED_ENGINES.get('duckdb')();
  t.teardown(() => engine.close());
  const table = "WITH t AS (SELECT ['x', 'y'] AS a, ['z'] AS b, 1 AS i)";
  const { rows } = await engine.query(`${table} ${sql}`);
  t.deepEqual(rows, [[['x', 'y', 'z'], '11', 'x-y']]);
});

const FIRST_ROW = 'QUALIFY row_number() OVER (ORDER BY id) = 1';

for (const sql of [
  `SELECT * EXCEPT (secret) FROM t ${FIRST_ROW}`,
  `SELECT * EXCEPT (n) FROM (SELECT * EXCEPT (secret), 1 AS n FROM t)`,
  `SELECT * FROM t JOIN u USING (k) ${FIRST_ROW}`,
]) {
  test(`a whole row cannot leave out a column, as in ${sql}`, (t) => {
    t.like(translated(sql, 'postgres').diagnostics.at(-1), { code: 'not-on-target' });
  });
}

test('a field of an array of undeclared structs is that field of each', async (t) => {
  const rows = "(SELECT [{'ns': 'a', 'id': 1}, {'ns': 'b', 'id': 2}] AS ids)";
  const { sql } = translated("SELECT filter(ids, x -> x.ns = 'b').id[0] AS id FROM t", 'duckdb');
  t.deepEqual(await onDuckDb(`WITH t AS ${rows} ${sql}`), [[2]]);
});

test("the sequence of an identity column is in its table's database", async (t) => {
  const create = 'CREATE TABLE other.s.t (id BIGINT GENERATED ALWAYS AS IDENTITY, a INT);';
  const { sql } = translated(`${create} INSERT INTO other.s.t (a) VALUES (7)`, 'duckdb');
  const script = `ATTACH ':memory:' AS other; CREATE SCHEMA other.s; ${sql}; FROM other.s.t`;
  t.deepEqual(await onDuckDb(script), [[1n, 7]]);
});

test("a view's declared DECIMAL rounds an undeclared column", async (t) => {
  const view = 'CREATE MATERIALIZED VIEW v (price DECIMAL(18, 2)) AS SELECT price FROM t';
  const table = 'CREATE TABLE t AS SELECT 1.256 AS price';
  const script = `${table}; ${translated(view, 'duckdb').sql}; SELECT price::TEXT FROM v`;
  t.deepEqual(await onDuckDb(script), [['1.26']]);
});

test('a numeral in quotes joins the numbers of a UNION', async (t) => {
  const source = "SELECT sum(n) FROM (SELECT n FROM t UNION ALL SELECT '2' AS n)";
  const { sql } = translated(source, 'duckdb');
  t.deepEqual(await onDuckDb(`WITH t AS (SELECT 1 AS n) ${sql}`), [[3n]]);
});

test('a value that is matched with a pattern is cast to an integer as text', async (t) => {
  for (const match of ["LIKE '1%'", "RLIKE '^[0-9]+$'"]) {
    const { sql } = translated(`SELECT CAST(e.s AS INT) FROM t WHERE e.s ${match}`, 'duckdb');
    t.deepEqual(await onDuckDb(`WITH t AS (SELECT {'s': '12'} AS e) ${sql}`), [[12]]);
  }
});

test('text that a UNION joins to an undeclared column is divided as a number', async (t) => {
  const source = 'SELECT sum(n / 2) FROM (SELECT n FROM t UNION ALL SELECT trim(s) FROM t)';
  const { sql } = translated(source, 'duckdb');
  t.deepEqual(await onDuckDb(`WITH t AS (SELECT 1 AS n, ' 4' AS s) ${sql}`), [[2.5]]);
});

for (const to of BOTH) {
  // Spark 4.1 gives NULL for each.
  test(`${to} does not fail on a division that the source passes over`, async (t) => {
    const { sql } = translated('SELECT x * (a / b), a / b / x, x > a % b FROM t', to);
    const engine = await EMBEDDED_ENGINES.get(to)();
    t.teardown(() => engine.close());
    const table = 'CREATE TABLE t AS SELECT * FROM (VALUES (NULL::INT, 1, 0)) AS v (x, a, b)';
    await engine.query(table);
    t.deepEqual((await engine.query(sql)).rows, [[null, null, null]]);
  });
}

test('a division stays as it is where the source computes it', (t) => {
  for (const value of ['a / b * x', '100 * (a / b)', 'x * (a / 2)', 'x * (a / power(10, b))']) {
    t.is(translated(`SELECT ${value} FROM t`, 'duckdb').sql, `SELECT ${value}\nFROM t\n`);
  }
  const grouped = translated('SELECT max(x) * (a / b) FROM t GROUP BY a / b', 'duckdb');
  t.notRegex(grouped.sql, /nullif/);
});

async function onDuckDb(sql) {
  const connection = await (await DuckDBInstance.create()).connect();
  return (await connection.runAndReadAll(sql)).getRows();
}
