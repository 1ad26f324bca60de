// Flink in a zone, where a golden case cannot show it: in scripts, in findings and in the SQL's form.
import test from 'ava';
import { check, run, translate } from '../../src/index.js';

const NEW_YORK = 'America/New_York';
const SCHEMA = `CREATE TABLE t (
  id INT, ts TIMESTAMP_LTZ(3), other TIMESTAMP_LTZ(3), wall TIMESTAMP(3), n BIGINT,
  WATERMARK FOR ts AS ts
) WITH ('connector' = 'kafka');`;
const DAY = "INTERVAL '1' DAY";
const HOUR = "INTERVAL '1' HOUR";

const translated = (sql, options) =>
  translate(sql, { from: 'flink', to: 'postgres', schema: SCHEMA, timeZone: NEW_YORK, ...options });
const tumble = (time) => `TABLE(TUMBLE(TABLE t, DESCRIPTOR(${time}), ${DAY}))`;

/** The result of the script's last query, where the table has one row. */
function rowsOf(script, row) {
  const t = { columns: Object.keys(row), rows: [Object.values(row)] };
  return run(script, { from: 'flink', tables: { t } }).results.at(-1).rows;
}

for (const to of ['duckdb', 'postgres', 'trino', 'bigquery', 'snowflake']) {
  test(`on ${to}, a window names its zone once`, (t) => {
    for (const sql of [
      `SELECT window_start, COUNT(*) AS n FROM ${tumble('ts')} GROUP BY window_start, window_end`,
      `SELECT window_start, window_end FROM ${tumble('ts')} GROUP BY window_start, window_end`,
      `SELECT id, window_start, window_end FROM ${tumble('ts')}`,
      `SELECT HOP_END(ts, ${HOUR}, ${DAY}) AS e, COUNT(*) AS n FROM t GROUP BY HOP(ts, ${HOUR}, ${DAY})`,
      `SELECT SESSION_START(ts, ${HOUR}) AS s FROM t GROUP BY SESSION(ts, ${HOUR})`,
    ]) {
      const result = translated(sql, { to });
      t.is(result.status, 'exact');
      t.is(result.sql.split(NEW_YORK).length - 1, 1, result.sql);
    }
  });
}

test("a day's window_time is guarded only where the last hour of a day can repeat", (t) => {
  const sql = `SELECT window_time FROM ${tumble('ts')} GROUP BY window_start, window_end, window_time`;
  t.notRegex(translated(sql).sql, /least/);
  t.regex(translated(sql, { timeZone: 'America/Santiago' }).sql, /least/);
});

test('a computed column is in the zone of the query that reads it', (t) => {
  const script = `CREATE TABLE t (
      stamp STRING, n BIGINT,
      seconds AS UNIX_TIMESTAMP(stamp), wall AS TO_TIMESTAMP(FROM_UNIXTIME(n)),
      week_start AS FLOOR(TO_TIMESTAMP_LTZ(n, 0) TO WEEK)
    );
    SET 'table.local-time-zone' = 'Asia/Shanghai';
    SELECT seconds, wall, week_start FROM t`;
  t.deepEqual(rowsOf(script, { stamp: '1970-01-05 08:00:00', n: 345_600 }), [
    [345_600, '1970-01-05 08:00:00', '1970-01-03 16:00:00'],
  ]);
});

test('INSERT converts between the kinds of timestamp', (t) => {
  const insert = "INSERT INTO t (ts) VALUES (TIMESTAMP '2024-07-01 00:00:00')";
  t.regex(translated(insert).sql, /'2024-07-01 04:00:00'/);
});

test('the processing time is an instant', (t) => {
  const sql = `CREATE TABLE u (arrived AS PROCTIME());
    SELECT TUMBLE_START(arrived, ${DAY}) AS s FROM u GROUP BY TUMBLE(arrived, ${DAY})`;
  t.true(translated(sql, { proctime: 'arrived' }).sql.includes(NEW_YORK));
});

test('a frame over a BIGINT of milliseconds needs no zone, even on Flink itself', (t) => {
  const sql = `SELECT COUNT(*) OVER (ORDER BY n RANGE ${HOUR} PRECEDING) AS c FROM t`;
  for (const to of ['flink', 'sqlite']) {
    t.is(translated(sql, { to }).sql, translated(sql, { to, timeZone: 'UTC' }).sql);
  }
});

test('a missed midnight is noted only for instants, days and clocks that change', (t) => {
  const isNoted = (value, timeZone) =>
    translated(`SELECT ${value} AS a FROM t`, { timeZone }).diagnostics.some(
      ({ code }) => code === 'missed-midnight',
    );
  t.true(isNoted('FLOOR(ts TO DAY)', NEW_YORK));
  t.true(isNoted('CEIL(ts TO MONTH)', NEW_YORK));
  t.false(isNoted('FLOOR(ts TO HOUR)', NEW_YORK));
  t.false(isNoted('FLOOR(wall TO DAY)', NEW_YORK));
  t.false(isNoted('FLOOR(ts TO DAY)', 'Asia/Shanghai'));
});

const daily = (time, from = 't') =>
  `SELECT COUNT(*) AS n FROM (SELECT ${time} AS x FROM ${from}) GROUP BY TUMBLE(x, ${DAY})`;
const BY_HOUR = `t GROUP BY TUMBLE(ts, ${HOUR})`;
const NO_WATERMARK = ['window-without-watermark'];

for (const [sql, rules] of [
  [daily('ts'), []],
  [daily('other'), NO_WATERMARK],
  [daily('CAST(ts AS TIMESTAMP(3))'), NO_WATERMARK],
  [daily('FLOOR(ts TO DAY)'), NO_WATERMARK],
  [daily('TO_TIMESTAMP(FROM_UNIXTIME(n))'), NO_WATERMARK],
  [daily(`TUMBLE_ROWTIME(ts, ${HOUR})`, BY_HOUR), []],
  [daily(`TUMBLE_END(ts, ${HOUR})`, BY_HOUR), NO_WATERMARK],
  [daily('window_time', `${tumble('ts')} GROUP BY window_start, window_end, window_time`), []],
  [daily('a.ts', `t a, t b WHERE a.id = b.id AND a.ts BETWEEN b.ts - ${DAY} AND b.ts`), []],
  [daily('a.ts', 't a, t b WHERE a.id = b.id'), NO_WATERMARK],
]) {
  test(`check finds the same in any zone: ${sql}`, (t) => {
    for (const timeZone of [undefined, NEW_YORK]) {
      const { findings } = check(`${SCHEMA} ${sql}`, { from: 'flink', timeZone });
      t.deepEqual(
        findings.map(({ rule }) => rule),
        rules,
        timeZone,
      );
    }
  });
}
