import test from 'ava';
import { run } from '../../src/run/index.js';

const schema = 'CREATE TABLE t (id INT, a INT, b INT, s STRING, ts TIMESTAMP);';
const tables = {
  t: {
    columns: ['id', 'a', 'b', 's', 'ts'],
    rows: [
      [1, 6, 3, '1', '2024-01-01 00:00:00'],
      [2, 2147483647, 0, 'x', '2024-01-01 00:00:01'],
    ],
  },
};

/** Expects the error to start at the last place where `culprit` is written. */
const fails = test.macro({
  title: (_title, sql, code) => `${code}: ${sql}`,
  exec: (t, sql, code, culprit) => {
    const { diagnostics } = run(sql, { from: 'databricks', schema, tables });
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    t.like(errors, [{ code, line: 1, column: sql.lastIndexOf(culprit) + 1 }]);
    t.truthy(errors[0].help);
  },
});

test(fails, 'SELECT a + 1 FROM t', 'overflow', 'a + 1');
test(fails, 'SELECT id + 9223372036854775806 FROM t', 'overflow', 'id +');
test(fails, 'SELECT sum(9223372036854775807 - id) FROM t', 'overflow', 'sum');
test(fails, 'SELECT sum(9223372036854775807 - id) OVER () FROM t', 'overflow', 'sum');
test(fails, 'SELECT CAST(a AS DECIMAL(3, 1)) FROM t', 'overflow', 'CAST');
test(fails, 'SELECT a / b FROM t', 'division-by-zero', 'a / b');
test(fails, 'SELECT a % b FROM t', 'division-by-zero', 'a % b');
test(fails, 'SELECT CAST(s AS INT) FROM t', 'invalid-cast', 'CAST');
test(fails, "SELECT to_timestamp(s, 'yyyy') FROM t", 'invalid-time', 'to_timestamp');
test(fails, 'SELECT element_at(array(1), id) FROM t', 'index-out-of-range', 'element_at');
test(fails, "SELECT rlike(s, concat(s, '(')) FROM t", 'invalid-regex', 'rlike');
test(fails, 'SELECT repeat(s, a) FROM t', 'value-too-large', 'repeat');
test(fails, 'SELECT (SELECT a FROM t)', 'subquery-rows', '(SELECT');
test(fails, 'SELECT my_function(a) FROM t', 'not-runnable', 'my_function');
test(fails, 'SELECT id FROM t WHERE a > :least', 'unfilled-placeholder', ':least');
test(fails, 'SELECT * FROM absent', 'no-data', 'absent');
test(
  fails,
  "SELECT 1 FROM t GROUP BY window(ts, '365 days', '1 millisecond')",
  'too-many-rows',
  'window',
);
test(
  fails,
  'WITH RECURSIVE forever AS (SELECT 1 AS n UNION ALL SELECT n FROM forever) SELECT 1 FROM forever',
  'recursion-limit',
  'forever AS',
);
test(
  fails,
  'CREATE TABLE u (n INT NOT NULL); INSERT INTO u SELECT nullif(b, 0) FROM t',
  'null-not-allowed',
  'INSERT',
);

const gives = test.macro({
  title: (_title, sql) => `does not fail: ${sql}`,
  exec: (t, sql, rows) => {
    t.deepEqual(run(sql, { from: 'databricks', schema, tables }).results[0]?.rows, rows);
  },
});

test(gives, 'SELECT CASE WHEN b <> 0 THEN a / b END FROM t', [[2], [null]]);
test(gives, 'SELECT b = 0 OR a / b > 5, b <> 0 AND a / b > 5 FROM t', [
  [false, false],
  [true, false],
]);
test(gives, 'SELECT coalesce(id, a % b) FROM t', [[1], [2]]);
test(gives, 'SELECT try_cast(s AS INT), try_divide(a, b) FROM t', [
  [1, 2],
  [null, null],
]);
test(gives, 'SELECT id FROM (SELECT id, a / b AS unread, my_function(a) AS f FROM t)', [[1], [2]]);
test(gives, 'SELECT sum(a / b) FILTER (WHERE b <> 0) FROM t', [[2]]);
test(gives, 'WITH unread AS (SELECT * FROM t WHERE a / b > 0) SELECT 1', [[1]]);

const stream = {
  from: 'flink',
  schema: 'CREATE TABLE s (k STRING, n INT, arrived AS PROCTIME());',
  tables: {
    s: {
      columns: ['k', 'n'],
      rows: [
        ['a', 3],
        ['b', 5],
        ['a', 1],
      ],
    },
  },
};

test('processing time orders a window by arrival, through subqueries too', (t) => {
  const sql = `SELECT SUM(n) OVER (PARTITION BY k ORDER BY p) FROM (SELECT k, n, arrived AS p FROM s);
    SELECT n FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY k ORDER BY arrived DESC) AS r FROM s)
    WHERE r = 1;`;
  const [running, latest] = run(sql, stream).results;
  t.deepEqual(running.rows, [[3], [5], [4]]);
  t.deepEqual(latest.rows, [[5], [1]]);
});

test('processing time has no value', (t) => {
  for (const sql of [
    'SELECT arrived FROM s',
    "SELECT COUNT(*) FROM s GROUP BY TUMBLE(arrived, INTERVAL '1' HOUR)",
    "SELECT SUM(n) OVER (ORDER BY arrived RANGE INTERVAL '1' HOUR PRECEDING) FROM s",
  ]) {
    const error = run(sql, stream).diagnostics.find(({ severity }) => severity === 'error');
    t.is(error.code, 'processing-time');
    t.regex(error.help, /--proctime COLUMN/);
  }
});
