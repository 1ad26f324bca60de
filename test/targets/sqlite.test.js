// What is special to SQLite, on SQLite. Expected values follow from the source's definitions.
import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { translate } from '../../src/translate/index.js';

const SCHEMA = 'CREATE TABLE t (id INT, ts TIMESTAMP, price DECIMAL(10, 3), x DOUBLE, s STRING);';

// Rows 1 to 3 are one instant, spelt in three ways.
const ROWS = `
  (1, '2024-03-31 00:00:00.000000', 0.1, 1000000001, 'Ab'),
  (2, '2024-03-31 00:00:00', 0.2, 1000000002, 'a*'),
  (3, '2024-03-31 00:00:00.000', 0.285, 1000000003, ''),
  (4, '2024-02-29 00:00:00.5', 1.005, 0.285, 'a[b'),
  (5, '1969-12-31 23:59:59.999999', 5, NULL, NULL)`;

let engine;

test.before(async () => {
  engine = await EMBEDDED_ENGINES.get('sqlite')();
  await engine.query(translated(SCHEMA).sql);
  await engine.query(`INSERT INTO t VALUES ${ROWS}`);
});

test.after.always(() => engine?.close());

function translated(sql) {
  const schema = sql === SCHEMA ? undefined : SCHEMA;
  return translate(sql, { from: 'databricks', to: 'sqlite', schema });
}

const gives = test.macro(async (t, sql, expected) => {
  const { sql: emitted, status, diagnostics } = translated(sql);
  t.is(status, 'exact', diagnostics[0]?.message);
  t.deepEqual((await engine.query(emitted)).rows, expected);
});

const reports = test.macro((t, sql, status, code) => {
  const result = translated(sql);
  t.is(result.status, status);
  t.true(result.diagnostics.some((diagnostic) => diagnostic.code === code));
});

for (const [operator, count] of Object.entries({ '=': 3, '<=': 5, '<': 2, '>': 0, '>=': 3 })) {
  const sql = `SELECT count(*) FROM t WHERE ts ${operator} TIMESTAMP '2024-03-31 00:00:00'`;
  test(`every spelling of an instant is the same to ${operator}`, gives, sql, [[count]]);
}

test(
  'spellings of an instant make one group',
  gives,
  'SELECT ts, count(*) FROM t WHERE id < 4 GROUP BY ts',
  [['2024-03-31 00:00:00', 3]],
);

test(
  'spellings of an instant are peers, and leave ties to the next key',
  gives,
  'SELECT id, rank() OVER (ORDER BY ts), count(*) OVER (PARTITION BY ts) FROM t WHERE id < 4 ORDER BY ts, id',
  [1, 2, 3].map((id) => [id, 1, 3]),
);

test(
  'spellings of an instant join, and count once',
  gives,
  'SELECT count(*), count(DISTINCT ts) FROM t a JOIN t b USING (ts)',
  [[11, 3]],
);

test(
  'the last microsecond of 1969 stays in 1969',
  gives,
  `SELECT window.start, unix_micros(ts), year(ts), string(ts + INTERVAL 1 MICROSECOND)
   FROM (SELECT ts, window(ts, '10 minutes') FROM t WHERE id = 5)`,
  [['1969-12-31 23:50:00', -1, 1969, '1970-01-01 00:00:00']],
);

test(
  'a missing fraction is formatted as zeros',
  gives,
  "SELECT date_format(ts, 'ss.SSS') FROM t WHERE id IN (2, 4) ORDER BY id",
  [['00.000'], ['00.500']],
);

test(
  'a month before 31 March is 29 February',
  gives,
  'SELECT count(*) OVER (ORDER BY ts RANGE INTERVAL 1 MONTH PRECEDING) FROM t ORDER BY id',
  [[4], [4], [4], [1], [1]],
);

test(
  'decimals add exactly',
  gives,
  'SELECT sum(price) = 0.3, string(sum(price)) FROM t WHERE id < 3',
  [[1, '0.300']],
);

test(
  'halves round away from zero, though their doubles are below them',
  gives,
  'SELECT round(price, 2), round(-price, 2), round(x, 2) FROM t WHERE id = 4',
  [[1.01, -1.01, 0.29]],
);

test(
  'a decimal that is stored as an integer still divides',
  gives,
  'SELECT price / 2, coalesce(x, 1) / 2 FROM t WHERE id = 5',
  [[2.5, 0.5]],
);

test(
  'variance survives values that are far from zero',
  gives,
  `SELECT variance(x) OVER (), variance(x) OVER (ORDER BY id), variance(x) OVER (ORDER BY id ROWS 1 PRECEDING)
   FROM t WHERE id < 4 ORDER BY id`,
  [
    [1, null, null],
    [1, 0.5, 0.5],
    [1, 1, 0.5],
  ],
);

test(
  'LIKE minds case, and takes the wildcards of GLOB as text',
  gives,
  "SELECT s LIKE 'a%', s LIKE '_*', s LIKE '%[%', 'a*' LIKE s FROM t WHERE id IN (1, 2, 4) ORDER BY id",
  [
    [0, 0, 0, 0],
    [1, 1, 0, 1],
    [1, 0, 1, 0],
  ],
);

test(
  'a simple regular expression becomes GLOB',
  gives,
  "SELECT id FROM t WHERE s RLIKE '^(A|x)[a-c]$|\\\\[.+' ORDER BY id",
  [[1], [4]],
);

test(
  'concat_ws keeps empty texts',
  gives,
  "SELECT concat_ws('-', s, NULL, 'z') FROM t WHERE id = 3",
  [['-z']],
);

test(
  "a generator's own columns hide none of the table's",
  gives,
  'SELECT id, n FROM t LATERAL VIEW explode(sequence(1, id)) g AS n WHERE id = 2 ORDER BY n',
  [
    [2, 1],
    [2, 2],
  ],
);

test(
  'a CTE can read the table that it hides',
  gives,
  'WITH t AS (SELECT id + 1 AS id FROM t) SELECT max(id) FROM t',
  [[6]],
);

test('upper draws a warning', reports, 'SELECT upper(s) FROM t', 'assumed', 'assumed-ascii');

for (const value of [
  "regexp_extract(s, 'a(.)')",
  "from_utc_timestamp(ts, 'Asia/Tokyo')",
  'ts - ts',
]) {
  test(`${value} is refused`, reports, `SELECT ${value} FROM t`, 'refused', 'not-on-target');
}
