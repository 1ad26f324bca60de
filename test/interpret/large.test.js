// Generated SQL is long in ways that written SQL is not, and none of them may cost stack.
import test from 'ava';
import { run } from '../../src/run/index.js';

const tables = { t: { columns: ['n'], rows: [[1], [2], [3]] } };
const times = (count, part) => Array.from({ length: count }, (_, index) => part(index));

const gives = test.macro((t, sql, rows) => {
  const { results, diagnostics } = run(sql, { from: 'databricks', tables });
  t.deepEqual(diagnostics, []);
  t.deepEqual(results.at(-1).rows, rows);
});

test(
  '10,000 terms joined by OR',
  gives,
  `SELECT n FROM t WHERE ${times(10_000, (i) => `n = ${10_002 - i}`).join(' OR ')}`,
  [[3]],
);

test('10,000 terms joined by +', gives, `SELECT ${times(10_000, () => 'n').join(' + ')} FROM t`, [
  [10_000],
  [20_000],
  [30_000],
]);

test(
  '999 terms joined by + and - in turn',
  gives,
  `SELECT 0 ${times(499, () => '+ n - 1').join(' ')} FROM t`,
  [[0], [499], [998]],
);

test(
  '5,000 branches of UNION ALL',
  gives,
  `SELECT count(*), sum(x) FROM (${times(5000, (i) => `SELECT n * ${i} AS x FROM t`).join(' UNION ALL ')})`,
  [[15_000, (6 * 5000 * 4999) / 2]],
);

test(
  '50,000 rows of VALUES',
  gives,
  `SELECT count(DISTINCT s), sum(n) FROM VALUES ${times(50_000, (i) => `(${i}, 's${i}')`)} AS v (n, s)`,
  [[50_000, (50_000 * 49_999) / 2]],
);

const LINKS = {
  'add one': (from) => `SELECT n + 1 AS n FROM ${from}`,
  'filter and sort': (from) => `SELECT n + 1 AS n FROM ${from} WHERE n > 0 ORDER BY n`,
  group: (from) => `SELECT max(n) + 1 AS n FROM ${from} GROUP BY n`,
  'take a window': (from) => `SELECT max(n) OVER (ORDER BY n) + 1 AS n FROM ${from}`,
  'read the one before twice': (from) =>
    `SELECT a.n + 1 AS n FROM ${from} a JOIN ${from} b USING (n)`,
};

for (const [name, link] of Object.entries(LINKS)) {
  const ctes = times(1000, (i) => `c${i + 1} AS (${link(`c${i}`)})`);
  const sql = `WITH c0 AS (SELECT n FROM t), ${ctes} SELECT n FROM c1000 ORDER BY n`;
  test(`1,000 chained CTEs that ${name}`, gives, sql, [[1001], [1002], [1003]]);
}

test(
  '1,000 chained CTEs that only the last one computes from',
  gives,
  `WITH c0 AS (SELECT n, -n AS m FROM t),
    ${times(1000, (i) => `c${i + 1} AS (SELECT * FROM c${i} WHERE n > 1)`)}
  SELECT sum(m) FROM c1000`,
  [[-5]],
);

test(
  '2,000 lateral aliases that build on each other',
  gives,
  `SELECT a2000 FROM (SELECT n AS a0, ${times(2000, (i) => `a${i} + 1 AS a${i + 1}`)} FROM t)`,
  [[2001], [2002], [2003]],
);

test(
  '2,000 window columns',
  gives,
  `SELECT ${times(2000, (i) => `sum(n + ${i}) OVER (ORDER BY n + ${i % 100} ROWS 1 PRECEDING)`)} FROM t`,
  [times(2000, (i) => 1 + i), times(2000, (i) => 3 + 2 * i), times(2000, (i) => 5 + 2 * i)],
);

const NESTINGS = {
  calls: [(inner) => `abs(${inner})`, 'n', (it) => `SELECT max(${it}) FROM t`],
  CASE: [(inner) => `CASE WHEN n > 0 THEN ${inner} END`, 'n', (it) => `SELECT max(${it}) FROM t`],
  'derived tables': [
    (inner) => `(SELECT max(n) OVER (ORDER BY n) AS n FROM ${inner})`,
    't',
    (it) => `SELECT max(n) FROM ${it}`,
  ],
};

for (const [name, [wrap, innermost, query]] of Object.entries(NESTINGS)) {
  const nested = times(200, () => wrap).reduce((inner, each) => each(inner), innermost);
  test(`200 levels of ${name}`, gives, query(nested), [[3]]);
}
