// What `explain` and the builder make of a session's zone.
import test from 'ava';
import { explain } from '../../src/explain/index.js';
import { col, lit, table } from '../../src/builder/index.js';

const SCHEMAS = {
  databricks: 'CREATE TABLE t (ts TIMESTAMP, wall TIMESTAMP_NTZ)',
  flink: 'CREATE TABLE t (ts TIMESTAMP_LTZ(3), wall TIMESTAMP(3))',
};

function explained(sql, from = 'databricks', timeZone = 'America/New_York') {
  return explain(sql, { from, timeZone, schema: SCHEMAS[from] }).statements[0];
}

const wordsOf = ({ summary }) => summary.join(' ');
const tumble = (time, size) =>
  `SELECT * FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(${time}), INTERVAL ${size}))`;

test("Spark's days start at midnight UTC", (t) => {
  const { timeZone, windows } = explained("SELECT window(ts, '1 day') FROM t");
  t.is(timeZone, 'America/New_York');
  t.like(windows[0], { countedIn: 'UTC', boundaries: [{ start: '2024-01-01 00:00:00' }] });
  t.regex(wordsOf(windows[0]), /starts at 00:00 UTC, which is 19:00 or 20:00 in America\/New_York/);
  t.regex(wordsOf(windows[0]), /For example: 2023-12-31 19:00:00 to 2024-01-01 19:00:00;/);
});

test("Spark's weeks and hours are placed on the local clock", (t) => {
  const words = (size, zone) =>
    wordsOf(explained(`SELECT window(ts, '${size}') FROM t`, 'databricks', zone).windows[0]);
  t.regex(words('1 week', '-03:00'), /Thursday 00:00 UTC, which is Wednesday 21:00 in -03:00/);
  t.regex(words('1 hour', 'Asia/Kolkata'), /first of a day starts at 00:30 in Asia\/Kolkata/);
});

test("Flink's days start at local midnight, and differ in length where clocks change", (t) => {
  const [window] = explained(tumble('ts', "'1' DAY"), 'flink').windows;
  t.is(window.countedIn, 'America/New_York');
  t.regex(wordsOf(window), /starts at 00:00 in America\/New_York.* has 23 or 25 hours/);
  const inZone = (zone) => wordsOf(explained(tumble('ts', "'1' DAY"), 'flink', zone).windows[0]);
  t.regex(inZone('Australia/Lord_Howe'), /23\.5 or 24\.5 hours/);
  t.notRegex(inZone('Asia/Shanghai'), /hours/);
});

test('no zone moves the windows over a zoneless time', (t) => {
  const [window] = explained(tumble('wall', "'1' DAY"), 'flink').windows;
  t.is(window.countedIn, undefined);
  t.regex(wordsOf(window), /has no zone.* starts at 00:00 as the time is stored/);
});

test('each expression that makes days is explained once', (t) => {
  const { days } = explained(`SELECT to_date(ts), date_trunc('MONTH', ts), CAST(wall AS DATE),
    date_format(ts, 'yyyyMMdd'), current_date, to_date(ts), date_trunc('HOUR', ts), year(ts) FROM t`);
  const local = 'A day starts at midnight in America/New_York, which is 04:00 or 05:00 UTC.';
  t.deepEqual(
    days.map(({ text, summary }) => [text, summary[0]]),
    [
      ['to_date(ts)', local],
      ["date_trunc('MONTH', ts)", local],
      ['CAST(wall AS DATE)', 'wall has no zone, so a day starts at its own midnight.'],
      ["date_format(ts, 'yyyyMMdd')", local],
      ['current_date', 'This is today in America/New_York.'],
    ],
  );
});

test("Flink's FLOOR makes local days, as does a cast by way of a zoneless time", (t) => {
  const parts = ['FLOOR(ts TO DAY)', 'FLOOR(ts TO WEEK)', 'CAST(CAST(ts AS TIMESTAMP) AS DATE)'];
  const { days } = explained(`SELECT ${parts.join(', ')}, FLOOR(ts TO HOUR) FROM t`, 'flink');
  t.deepEqual(
    days.map(({ text }) => text),
    parts,
  );
  for (const day of days) t.regex(wordsOf(day), /midnight in America\/New_York/);
  t.deepEqual(
    days.map((day) => /misses it/.test(wordsOf(day))),
    [true, true, false],
  );
});

test("a frame's days follow Spark's clocks, and are 24 hours on Flink", (t) => {
  const sql = "SELECT count(*) OVER (ORDER BY ts RANGE INTERVAL '1' DAY PRECEDING) FROM t";
  t.regex(wordsOf(explained(sql).windows[0]), /same time on the clocks of .* 23 or 25 hours/);
  t.regex(wordsOf(explained(sql, 'flink').windows[0]), /Each day is 24 hours/);
});

test('in UTC an explanation says nothing of zones', (t) => {
  const sql = "SELECT window(ts, '1 day'), to_date(ts) FROM t";
  t.notRegex(JSON.stringify(explained(sql, 'databricks', 'UTC')), /timeZone|days|countedIn/);
});

test('the builder reads text in the zone, and a Date as the instant that it is', (t) => {
  const timeZone = 'Asia/Shanghai';
  const rows = ['15:00', '17:00'].map((time) => ({ ts: new Date(`2024-01-01T${time}Z`) }));
  const since = (time) => table('t').where(col('ts').geq(lit(time)));
  t.deepEqual(since('2024-01-02').evaluate(rows, { timeZone }), [rows[1]]);
  t.deepEqual(since(rows[1].ts).evaluate(rows, { timeZone }), [rows[1]]);
  const { sql } = since('2024-01-02').toSql({ to: 'duckdb', timeZone, schema: SCHEMAS.databricks });
  t.regex(sql, /'2024-01-01 16:00:00'/);
});
