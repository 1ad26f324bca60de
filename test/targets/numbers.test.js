// What the golden cases cannot hold: warnings, refusals, failures, and values that some engines lack.
import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { checksFor } from './support/spelling.js';

const [duckdb, postgres, mysql, sqlite, trino] = [
  'duckdb',
  'postgres',
  'mysql',
  'sqlite',
  'trino',
].map(checksFor);

const wide = (scale) => `CAST(price AS DECIMAL(38, ${scale}))`;

test('decimals with many places draw a warning where the target overflows early', (t) => {
  duckdb.reports(t, `${wide(18)} / ${wide(18)}`, 'assumed-no-overflow', 'exact-decimals');
  duckdb.reports(t, `${wide(30)} + ${wide(2)}`, 'assumed-no-overflow');
  duckdb.reports(t, `${wide(20)} * ${wide(20)}`, 'assumed-decimal-places');
  duckdb.reports(t, `${wide(0)} % ${wide(30)}`, 'assumed-no-overflow');
  duckdb.reports(t, `${wide(37)} / 3`, 'assumed-no-overflow', 'exact-decimals');
  trino.reports(t, `${wide(18)} * ${wide(18)}`, 'assumed-no-overflow');
});

test('everyday decimals draw none', (t) => {
  for (const type of ['DECIMAL(18, 2)', 'DECIMAL(18, 4)', 'DECIMAL(19, 4)', 'DECIMAL(38, 10)']) {
    const schema = `CREATE TABLE t (a ${type}, b ${type});`;
    const sql =
      'SELECT a + b, a * b, a / b, sum(a) OVER () / sum(b) OVER (), avg(a) OVER () FROM t';
    t.is(translate(sql, { from: 'databricks', to: 'duckdb', schema }).status, 'exact', type);
  }
});

test('what a target computes in its own way draws a warning', (t) => {
  postgres.reports(t, 'score % 0.1D', 'assumed-exact-divisor');
  postgres.reports(t, 'format_number(score, 8)', 'assumed-float-text');
  mysql.reports(t, 'format_number(score, 2)', 'assumed-float-text');
  duckdb.reports(t, 'conv(usr, 16, 10)', 'assumed-not-negative');
  duckdb.reports(t, `try_sum(${wide(2)})`, 'assumed-no-overflow');
});

test('a format that cannot be worked out is kept as written', (t) => {
  const calls = [
    'to_char(price, usr)',
    "to_char(price, '9,099')",
    "format_number(price, '0.0E0')",
    "format_string('%e', score)",
    "format_string('%s', d)",
    'typeof(sum(price))',
  ];
  for (const call of calls) duckdb.reports(t, call, 'unportable-function');
});

test('a target refuses the numbers and functions that it lacks', (t) => {
  mysql.refuses(t, "CAST('NaN' AS DOUBLE)", /NaN/);
  mysql.refuses(t, "double(' -inf')", /infinite/);
  sqlite.refuses(t, "to_char(score, '99.9')", /number format/);
  duckdb.refuses(t, 'conv(usr, 36, 7)', /bases/);
});

/** Each query gives one text, as Spark 4.1 does. */
const AT_THE_LIMITS = [
  ...[
    ['1e7', '1.0E7'],
    ['9999999.5D', '9999999.5'],
    ['-34.84F', '-34.84'],
    ['-0.00025D', '-2.5E-4'],
    ['1.25e300', '1.25E300'],
    ["double('nan')", 'NaN'],
    ["double('-inf')", '-Infinity'],
  ].map(([value, text]) => [`SELECT string(x) FROM VALUES (${value}) AS t (x)`, text]),
  ["SELECT string(CAST(x AS DECIMAL(4, 1)) IS NULL) FROM VALUES (double('nan')) AS t (x)", 'true'],
  ["SELECT string(sign(x)) FROM VALUES (double('nan')) AS t (x)", 'NaN'],
  ['SELECT string(power(x, 0.5)) FROM VALUES (-4) AS t (x)', 'NaN'],
  ["SELECT string(power(x, double('inf'))) FROM VALUES (-1) AS t (x)", 'NaN'],
  ['SELECT string(cot(x)) FROM VALUES (0) AS t (x)', 'Infinity'],
  ['SELECT string(atanh(x)) FROM VALUES (-1) AS t (x)', '-Infinity'],
  ['SELECT string(bigint(9223372036854775808D))', '9223372036854775807'],
  ["SELECT string(try_cast(double('nan') AS TIMESTAMP) IS NULL)", 'true'],
  ['SELECT string(abs(-2147483648L))', '2147483648'],
  ["SELECT nullifzero('01') || zeroifnull('2')", '012'],
  ['SELECT string((NULL DIV NULL) IS NULL)', 'true'],
  ['SELECT string(nanvl(7, 1.5))', '7.0'],
  ['SELECT string(sum(x) % avg(x)) FROM VALUES (0.1), (0.2), (0.4) AS t (x)', '0.00001'],
  ['SELECT string(floor(-1e30))', '-9223372036854775808'],
  ['SELECT string(x + 1) FROM VALUES (0.1F) AS t (x)', '1.1000000014901161'],
  ['SELECT string(try_sum(x) IS NULL) FROM VALUES (9223372036854775800L), (8L) AS t (x)', 'true'],
];

const RAISING = "SELECT assert_true(x < 2, 'Too large: ' || x) FROM VALUES (1), (2) AS t (x)";

test('the interpreter follows the source at the limits of numbers', (t) => {
  for (const [sql, text] of AT_THE_LIMITS) {
    t.deepEqual(run(sql, { from: 'databricks' }).results[0].rows, [[text]], sql);
  }
  const [{ code, message }] = run(RAISING, { from: 'databricks' }).diagnostics;
  t.deepEqual([code, message], ['raised-error', 'Too large: 2']);
});

for (const to of ['duckdb', 'postgres']) {
  test.serial(`${to} follows the source at the limits of numbers`, async (t) => {
    const engine = await new Map(EMBEDDED_ENGINES).get(to)();
    t.teardown(() => engine.close());
    const query = (source) => {
      const { sql, status } = translate(source, { from: 'databricks', to });
      t.is(status, 'exact', source);
      return engine.query(sql);
    };
    for (const [sql, text] of AT_THE_LIMITS) t.deepEqual((await query(sql)).rows, [[text]], sql);
    await t.throwsAsync(query(RAISING), { message: /Too large: 2/ });
  });
}

test('the text of a rounded percentage has no case for an exponent', (t) => {
  for (const target of [duckdb, postgres]) {
    target.lacks(t, "concat(round(100 * count(amount) / count(*), 1), '%')", 'CASE');
    target.lacks(t, "concat(round(count(amount) / count(*) * 100, 2), '%')", 'CASE');
    target.says(t, "concat(round(100 * count(amount) / count(*), 4), '%')", 'CASE');
    target.says(t, 'CAST(round(100 * score / 3, 1) AS STRING)', 'CASE');
  }
});

test('DuckDB does not cast a field of text in a row that is passed over', async (t) => {
  const schema = 'CREATE TABLE t (e STRUCT<s: STRING, day: STRING>, i INT)';
  const engine = await EMBEDDED_ENGINES.get('duckdb')();
  t.teardown(() => engine.close());
  await engine.query("CREATE TABLE t AS SELECT {'s': 'x', 'day': 'y'} AS e, 1 AS i");
  const rowsOf = async (source) =>
    (await engine.query(translate(source, { from: 'databricks', to: 'duckdb', schema }).sql)).rows;
  for (const value of [
    'CAST(e.s AS INT)',
    'CAST(e.s AS DOUBLE)',
    'CAST(e.day AS DATE)',
    'CAST(e.day AS TIMESTAMP)',
    "to_date(e.day, 'yyyy-MM-dd')",
    "to_timestamp(e.day, 'yyyy-MM-dd HH:mm:ss')",
  ]) {
    t.deepEqual(await rowsOf(`SELECT CASE WHEN i = 2 THEN ${value} END FROM t`), [[null]]);
    t.deepEqual(await rowsOf(`SELECT ${value} FROM t WHERE i IN (SELECT i + 1 FROM t)`), []);
  }
});
