// What the setting `instants` writes and says. golden/zoned.test.js checks the rows.
import test from 'ava';
import { check, col, explain, OptionError, table, translate } from '../../src/index.js';
import { translateProject } from '../../src/index.js';
import { outcome } from '../statements/outcome.js';

const schema = 'CREATE TABLE t (id INT NOT NULL, ts TIMESTAMP NOT NULL, wall TIMESTAMP_NTZ)';
const ZONED = { from: 'databricks', schema, instants: 'zoned' };
const SHANGHAI = { ...ZONED, timeZone: 'Asia/Shanghai' };

for (const [to, types, literal, now] of [
  [
    'postgres',
    'TIMESTAMPTZ, b TIMESTAMP',
    "TIMESTAMPTZ '2024-05-31 16:00:00+00'",
    'CURRENT_TIMESTAMP',
  ],
  [
    'duckdb',
    'TIMESTAMPTZ, b TIMESTAMP',
    "TIMESTAMPTZ '2024-05-31 16:00:00+00'",
    'CURRENT_TIMESTAMP',
  ],
  [
    'trino',
    'TIMESTAMP(6) WITH TIME ZONE, b TIMESTAMP(6)',
    "TIMESTAMP '2024-05-31 16:00:00 UTC'",
    'CURRENT_TIMESTAMP(6)',
  ],
  [
    'bigquery',
    'TIMESTAMP, b DATETIME',
    "TIMESTAMP '2024-05-31 16:00:00+00'",
    'current_timestamp()',
  ],
  [
    'snowflake',
    'TIMESTAMP_LTZ(6), b TIMESTAMP_NTZ(6)',
    "CAST('2024-05-31 16:00:00 +00:00' AS TIMESTAMP_LTZ)",
    'current_timestamp()',
  ],
  [
    'flink',
    'TIMESTAMP_LTZ(6), b TIMESTAMP',
    "TO_TIMESTAMP_LTZ('2024-05-31 16:00:00.000', 'yyyy-MM-dd HH:mm:ss.SSS', 'UTC')",
    'CURRENT_TIMESTAMP',
  ],
]) {
  test(`${to}: a table has the zoned type for its instants alone`, (t) => {
    const sql = 'CREATE TABLE u (a TIMESTAMP, b TIMESTAMP_NTZ)';
    t.deepEqual(outcome(sql, to, ZONED), [`CREATE TABLE u ( a ${types} )`]);
  });

  test(`${to}: a column that is passed on, compared or joined stays bare`, (t) => {
    const head = 'SELECT a.ts FROM t AS a JOIN t AS b ON a.ts = b.ts WHERE';
    t.deepEqual(outcome(`${head} a.ts >= '2024-06-01' AND b.ts < now()`, to, SHANGHAI), [
      `${head} a.ts >= ${literal} AND b.ts < ${now}`,
    ]);
  });
}

const LOCAL = "ts AT TIME ZONE 'Asia/Shanghai'";

for (const [value, written, options = SHANGHAI] of [
  ['to_date(ts)', `CAST(${LOCAL} AS DATE)`],
  ["date_trunc('DAY', ts)", `date_trunc('day', ${LOCAL}) AT TIME ZONE 'Asia/Shanghai'`],
  [
    "year(date_trunc('DAY', ts))",
    "EXTRACT(YEAR FROM date_trunc('day', ts AT TIME ZONE 'UTC'))",
    ZONED,
  ],
  ["hour(from_utc_timestamp(ts, 'Asia/Shanghai'))", `EXTRACT(HOUR FROM ${LOCAL})`, ZONED],
  ['ts - INTERVAL 2 DAYS', "ts - INTERVAL '48 hours'", ZONED],
  ['ts + INTERVAL 90 MINUTES', "ts + INTERVAL '90 minutes'"],
  ['hour(wall)', 'EXTRACT(HOUR FROM wall)'],
]) {
  test(`${value} names no zone more often than it must`, (t) => {
    const sql = `SELECT ${value} AS v FROM t`;
    t.deepEqual(outcome(sql, 'postgres', options), [`SELECT ${written} AS v FROM t`]);
  });
}

for (const [to, date, start] of [
  ['bigquery', "date(ts, 'Asia/Shanghai')", "timestamp_trunc(ts, DAY, 'Asia/Shanghai')"],
  ['trino', `CAST(${LOCAL} AS DATE)`, `date_trunc('day', ${LOCAL})`],
]) {
  test(`${to} takes a date and the start of a day in one step`, (t) => {
    const sql = "SELECT to_date(ts) AS a, date_trunc('DAY', ts) AS b FROM t";
    t.deepEqual(outcome(sql, to, SHANGHAI), [`SELECT ${date} AS a, ${start} AS b FROM t`]);
  });
}

test('a frame of days sorts by the bare column', (t) => {
  const sql = 'SELECT count(*) OVER (ORDER BY ts RANGE INTERVAL 7 DAYS PRECEDING) AS n FROM t';
  t.regex(
    outcome(sql, 'postgres', ZONED)[0],
    /ORDER BY ts RANGE BETWEEN INTERVAL '168 hours' PREC/,
  );
});

test("the author's layout keeps no literal or type that the session would read", (t) => {
  const sql = "select cast(wall as timestamp) w from t where ts >= '2024-06-01'";
  t.deepEqual(outcome(sql, 'postgres', { ...ZONED, layout: 'source' }), [
    "select wall at time zone 'UTC' w from t where ts >= timestamptz '2024-06-01 00:00:00+00'",
  ]);
});

for (const to of ['sqlite', 'mysql']) {
  test(`${to} has no zoned type, and refuses the statements that hold an instant`, (t) => {
    const { diagnostics } = translate('SELECT id,\n  ts FROM t', { ...ZONED, to });
    t.like(diagnostics[0], { code: 'no-zoned-type', severity: 'error', line: 2, column: 3 });
    for (const sql of ['SELECT * FROM t', schema, 'ALTER TABLE t ADD COLUMN seen TIMESTAMP']) {
      t.deepEqual(outcome(sql, to, ZONED), [undefined, 'no-zoned-type']);
    }
    t.deepEqual(outcome('SELECT id, wall FROM t', to, ZONED), ['SELECT id, wall FROM t']);
  });
}

test("the setting changes nothing on the source's own engine", (t) => {
  for (const from of ['spark', 'flink']) {
    const sql = 'SELECT CAST(ts AS DATE) AS d FROM nowhere';
    t.deepEqual(outcome(sql, from, { from, instants: 'zoned' }), outcome(sql, from, { from }));
  }
});

test('an undeclared column draws a warning only where its type matters', (t) => {
  const bare = { instants: 'zoned' };
  t.deepEqual(outcome('SELECT ts FROM t', 'postgres', bare), ['SELECT ts FROM t']);
  t.deepEqual(outcome("SELECT hour(ts) AS h FROM t WHERE ts > '2024-06-01'", 'postgres', bare), [
    "SELECT EXTRACT(HOUR FROM ts AT TIME ZONE 'UTC') AS h FROM t WHERE ts > TIMESTAMPTZ '2024-06-01 00:00:00+00'",
    'assumed-type',
  ]);
});

for (const [what, sql, to, code] of [
  ["Flink's casts", 'SELECT hour(ts) FROM t', 'flink', 'assumed-session-zone'],
  ['an array in jsonb', "SELECT map('k', array(ts)) FROM t", 'postgres', 'assumed-session-zone'],
  ['loaded text', "COPY INTO t FROM '/a.csv' FILEFORMAT = CSV", 'postgres', 'file-time-zone'],
  [
    'a date that becomes an instant',
    'CREATE TABLE u (d DATE); ALTER TABLE u ALTER COLUMN d TYPE TIMESTAMP',
    'postgres',
    'assumed-type',
  ],
]) {
  test(`the session's zone shows in ${what}, and a warning says so`, (t) => {
    t.true(outcome(sql, to, ZONED).includes(code));
    t.false(outcome(sql, to, { schema }).includes(code));
  });
}

test('an export writes instants in UTC', (t) => {
  const sql = "INSERT OVERWRITE DIRECTORY '/out' USING csv SELECT ts FROM t";
  t.regex(outcome(sql, 'duckdb', ZONED)[0], /strftime\(ts AT TIME ZONE 'UTC', '[^']+Z'\)/);
});

test('check, explain, the builder and a project take the setting', (t) => {
  const sql = 'SELECT hour(ts) FROM t';
  t.like(check(sql, { ...ZONED, to: 'sqlite' }).findings[0], { code: 'no-zoned-type' });
  const [{ rewrites }] = explain(sql, { ...ZONED, to: 'postgres' }).statements;
  t.true(rewrites.some(({ pass }) => pass === 'zoned-instants'));
  const recent = table('t').where(col('ts').geq(new Date(0)));
  t.regex(recent.toSql({ ...ZONED, to: 'postgres' }).sql, /ts >= TIMESTAMPTZ '1970-01-01 /);
  const files = [{ path: 'a.sql', text: 'CREATE TABLE u (ts TIMESTAMP)' }];
  t.regex(translateProject(files, { ...ZONED, to: 'postgres' }).script, /ts TIMESTAMPTZ/);
});

test('another value is an error of the options', (t) => {
  t.throws(() => translate('SELECT 1', { ...ZONED, to: 'postgres', instants: 'local' }), {
    instanceOf: OptionError,
    message: /"utc" or "zoned"/,
  });
});
