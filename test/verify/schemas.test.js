// The schemas that verify guesses for tables that nothing declares.
import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { Catalog } from '../../src/lower/catalog.js';
import { declareTag } from '../../src/dbt/tables.js';
import { newColumn } from '../../src/ir/column.js';
import { decimalType, UNKNOWN } from '../../src/ir/types.js';
import { checkSettings } from '../../src/verify/plan.js';
import { prepareScript } from '../../src/verify/setup/prepare.js';
import { checker } from './support.js';

const check = checker(test, 'duckdb', { rounds: 12, schema: '' });

/** The guessed tables on one line, and the errors that the source has with them. */
function guessed(sql, options = {}) {
  const plan = { from: 'spark', target: TARGETS.get('duckdb'), tables: [], ...checkSettings({}) };
  const { inferredSchema, typed } = prepareScript(sql, { ...plan, ...options });
  const errors = typed.flatMap((it) => it.diagnostics).filter((it) => it.severity === 'error');
  const tables = inferredSchema.replace(/CREATE TABLE | NOT NULL|;/g, '').replace(/\s+/g, ' ');
  return [
    tables.replace(/ ?\( /g, '(').replaceAll(' )', ')').trim(),
    ...errors.map((it) => it.message),
  ];
}

for (const [sql, tables] of [
  ["SELECT m['ns'] FROM t", 't(m MAP<STRING, STRING>)'],
  ["SELECT m['n'] + 1, size(m) FROM t", 't(m MAP<STRING, INT>)'],
  ['SELECT k FROM t LATERAL VIEW explode(m) e AS k, v WHERE k > 3 AND v', 't(m MAP<INT, BOOLEAN>)'],
  ['SELECT a[0] * 1.5 FROM t', 't(a ARRAY<DOUBLE>)'],
  ['SELECT s.p.q FROM t WHERE s.yes', 't(s STRUCT<yes: BOOLEAN, p: STRUCT<q: STRING>>)'],
  [
    'SELECT e.sku FROM t LATERAL VIEW explode(items) x AS e WHERE e.w > 2',
    't(items ARRAY<STRUCT<w: INT, sku: STRING>>)',
  ],
  ["SELECT filter(a, e -> e['k'] = 'v') FROM t", 't(a ARRAY<MAP<STRING, STRING>>)'],
  [
    "WITH a AS (SELECT * FROM t), b AS (SELECT max(p) AS q FROM a) SELECT q['k'] FROM b",
    't(p MAP<STRING, STRING>)',
  ],
  ['SELECT p FROM t UNION ALL SELECT q FROM u WHERE q', 't(p BOOLEAN) u(q BOOLEAN)'],
  ['SELECT 1 FROM t JOIN u USING (k) WHERE year(u.k) = 2024', 't(k DATE) u(k DATE)'],
  ['SELECT CASE WHEN c THEN p ELSE 0 END FROM t', 't(c BOOLEAN, p INT)'],
  ['SELECT 1 FROM t WHERE p IN (SELECT q FROM u WHERE q > 1)', 't(p INT) u(q INT)'],
  ["SELECT 1 FROM t WHERE price = 'free' AND is_on > 2", 't(price STRING, is_on INT)'],
  ['SELECT price, created_at FROM t', 't(price DOUBLE, created_at TIMESTAMP)'],
  ['CREATE TABLE o (a DATE, b BOOLEAN); INSERT INTO o SELECT p, q FROM t', 't(p DATE, q BOOLEAN)'],
  ['CREATE TABLE o (a DATE, b BOOLEAN); INSERT INTO o SELECT * FROM t', 't(a DATE, b BOOLEAN)'],
  ['CREATE VIEW v AS SELECT * FROM t; SELECT p + 1 FROM v', 't(p INT)'],
  ['UPDATE t SET p = true WHERE q > 1', 't(p BOOLEAN, q INT)'],
  ["DELETE FROM t WHERE m['k'] = 'v'", 't(m MAP<STRING, STRING>)'],
  [
    'MERGE INTO t USING s ON t.k = s.k AND s.k > 0 WHEN MATCHED AND s.gone THEN DELETE WHEN NOT MATCHED THEN INSERT *',
    't(k INT, gone BOOLEAN) s(k INT, gone BOOLEAN)',
  ],
  ['SELECT p FROM t JOIN u ON t.k = u.k; SELECT u.p FROM u', 't(k STRING) u(k STRING, p STRING)'],
  ['SELECT p FROM t, u; SELECT p FROM u, w', 't(p STRING) u(id BIGINT) w(p STRING)'],
  [
    'SELECT * FROM t WHERE p > 1 UNION ALL SELECT * FROM u WHERE q',
    't(p INT, q BOOLEAN) u(p INT, q BOOLEAN)',
  ],
  ['SELECT * FROM t WHERE b > 1 UNION ALL SELECT true AS a, 2 AS b', 't(a BOOLEAN, b INT)'],
  [
    "CREATE TEMP VIEW v USING csv OPTIONS (path '/in/a.csv', header 'true'); SELECT * FROM v UNION ALL SELECT 'x' AS p, 'y' AS q",
    '`/in/a.csv`(p STRING, q STRING)',
  ],
  ["SELECT p / sqrt(2) FROM t WHERE p <> '0'", 't(p DOUBLE)'],
  ["SELECT year(p) FROM t WHERE p = '2023-11'", 't(p STRING)'],
  ['SELECT percentile_approx(p, 0.5) FROM t', 't(p INT)'],
  // The translation says that it takes the operand of this cast for text.
  ['SELECT try_cast(amount AS INT) FROM t', 't(amount STRING)'],
]) {
  test(`guesses ${tables} for ${sql}`, (t) => t.deepEqual(guessed(sql), [tables]));
}

test('a table that is known in part is completed', (t) => {
  const schema = new Catalog();
  const columns = [newColumn('a', decimalType(9, 2)), newColumn('b', UNKNOWN)];
  declareTag(schema, 'm', { columns, isComplete: false });
  t.deepEqual(guessed('SELECT a FROM m WHERE b AND c > a', { schema }), [
    'm(c DOUBLE, a DECIMAL(9, 2), b BOOLEAN)',
  ]);
});

test('a guess that fails the type check is revised', (t) => {
  const [tables, ...errors] = guessed('SELECT CAST(created_at AS BOOLEAN) FROM t', {
    from: 'flink',
  });
  t.deepEqual([/TIMESTAMP/.test(tables), errors], [false, []]);
});

for (const from of ['spark', 'flink']) {
  test.serial(`the printed schema can be given back to ${from}`, async (t) => {
    const source = "SELECT t.s.`a b` AS v FROM t WHERE m['ns'] = 'x'";
    const first = await check(source, { from });
    const again = await check(source, { from, schema: first.inferredSchema });
    t.deepEqual(
      [first.status, again.status, again.inferredSchema],
      ['agrees', 'agrees', undefined],
    );
  });
}

test.serial('a fault that only a guessed type brings about says so', async (t) => {
  const source = 'SELECT size(m) AS n, map_keys(m) AS ks FROM t';
  const { status, codes } = await check(source);
  t.is(status, 'engine-error');
  t.true(codes.includes('assumed-type') && codes.includes('guessed-type'));
});

const onPostgres = checker(test, 'postgres', { rounds: 6, schema: '' });

for (const source of [
  "SELECT s.p.q AS got FROM t WHERE s.name = 'x'",
  "SELECT CAST(m['ns'] AS BIGINT) AS got FROM t",
  'CREATE TABLE t (s STRUCT<p: INT, q: DATE>); SELECT s.p, s.q FROM t',
  'CREATE VIEW v AS SELECT p, NULL AS nothing FROM t; SELECT * FROM v',
]) {
  test.serial(`PostgreSQL holds the columns of ${source}`, async (t) => {
    t.is((await onPostgres(source)).status, 'agrees');
  });
}
