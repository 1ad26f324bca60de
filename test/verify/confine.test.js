import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { confine } from '../../src/verify/sql/confine.js';
import { queryIn, splitStatements } from '../../src/verify/sql/statements.js';
import { joinTokens, tokenize } from '../../src/verify/sql/tokens.js';

const COPIES = [{ paths: [['sales', 'orders']], name: 'copy' }];
const profileOf = (dialect) => TARGETS.get(dialect).profile;

function confined(sql, dialect = 'postgres') {
  const profile = profileOf(dialect);
  return joinTokens(confine(tokenize(sql, profile), COPIES, [], profile));
}

test('known tables are pointed at their copies, however they are named', (t) => {
  for (const [sql, expected] of [
    ['SELECT * FROM orders', 'SELECT * FROM copy AS orders'],
    ['SELECT * FROM db.SALES."orders" o', 'SELECT * FROM copy o'],
    ['SELECT sales.orders.id FROM sales.orders', 'SELECT orders.id FROM copy AS orders'],
    [
      'SELECT 1 FROM (orders a JOIN orders b ON true), public.orders WHERE x IN (TABLE orders)',
      'SELECT 1 FROM (copy a JOIN copy b ON true), copy AS orders WHERE x IN (TABLE copy)',
    ],
    [
      'WITH orders AS (SELECT * FROM orders), b (x) AS (SELECT 1) SELECT * FROM orders, b',
      'WITH orders AS (SELECT * FROM copy AS orders), b (x) AS (SELECT 1) SELECT * FROM orders, b',
    ],
  ]) {
    t.is(confined(sql), expected);
  }
});

test('what only looks like a table is left alone', (t) => {
  for (const sql of [
    "SELECT 'FROM hr.pay', $q$ FROM hr.pay $q$, E'\\' FROM hr.pay'",
    'SELECT extract(YEAR FROM a.d), a.x IS NOT DISTINCT FROM b.x, trim(BOTH a.c FROM b.c)',
    'SELECT 1 FROM unnest(a.list) WITH ORDINALITY AS u (v, n), LATERAL (SELECT 1, 2) s ORDER BY a.x, b.x',
    'SELECT 1 FROM (VALUES (a), (b)) v WINDOW w AS (), x AS ()',
    'WITH RECURSIVE r AS (SELECT 1 UNION SELECT n FROM r) SELECT * FROM r',
  ]) {
    t.is(confined(sql), sql);
  }
});

test('any other table, a write, or a call that reaches outside is refused', (t) => {
  for (const [sql, code, dialect] of [
    ['SELECT * FROM hr.pay', 'unknown-table'],
    ['SELECT * FROM staging.orders', 'unknown-table'],
    ['SELECT * FROM pg_roles', 'unknown-table'],
    ['SELECT * FROM orders JOIN orders b ON true, /* c */ hr . "pay"', 'unknown-table'],
    ['SELECT extract(YEAR FROM (SELECT d FROM hr.pay))', 'unknown-table'],
    ['SELECT * FROM (WITH pay AS (SELECT 1) SELECT 1) a, pay', 'unknown-table'],
    ["SELECT * FROM 'pay.csv'", 'unknown-table', 'duckdb'],
    ["SELECT * FROM TABLE(hr.system.query('x'))", 'unknown-table', 'trino'],
    ["SELECT 'a\\'', 1--1 FROM hr.pay", 'unknown-table', 'mysql'],
    ['WITH d AS (DELETE FROM orders RETURNING *) SELECT * FROM d', 'not-a-query'],
    ["SELECT 1 INTO OUTFILE 'x'", 'not-a-query', 'mysql'],
    ["SELECT pg_read_file('x')", 'forbidden-function'],
  ]) {
    t.is(t.throws(() => confined(sql, dialect), undefined, sql).diagnostic.code, code);
  }
});

test('a comment that MySQL would run is dropped, and a hint is kept', (t) => {
  const sql = confined('SELECT /*+ SET_VAR(a = 1) */ 1 /*! FROM hr.pay */ AS v', 'mysql');
  t.is(sql.replace(/ +/g, ' '), 'SELECT /*+ SET_VAR(a = 1) */ 1 AS v');
});

test('on Flink, two slashes start a comment', (t) => {
  t.is(confined("SELECT 1 // isn't FROM hr.pay\nAS v", 'flink'), 'SELECT 1\nAS v');
});

test('the query is taken out of its statement, and other statements have none', (t) => {
  const script = `
    CREATE TABLE a (x INT GENERATED ALWAYS AS (1)); DROP TABLE b; SET x = ';';
    CREATE MATERIALIZED VIEW IF NOT EXISTS s.c (p, q) WITH (fillfactor = 1) AS SELECT 1 WITH NO DATA;
    WITH w AS (SELECT 2) INSERT INTO d (r) SELECT * FROM w ON CONFLICT DO NOTHING;
    INSERT OR REPLACE INTO e (SELECT 3) RETURNING *`;
  const found = splitStatements(tokenize(script, profileOf('postgres'))).flatMap(
    (it) => queryIn(it) ?? [],
  );
  t.deepEqual(
    found.map(({ destination, columns, tokens }) => [destination, columns, joinTokens(tokens)]),
    [
      ['c', ['p', 'q'], 'SELECT 1'],
      ['d', ['r'], 'WITH w AS (SELECT 2) SELECT * FROM w'],
      ['e', undefined, '(SELECT 3)'],
    ],
  );
});
