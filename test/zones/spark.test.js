// What the rows of golden cases cannot show of Spark's casts and functions in a zone.
import test from 'ava';
import { run, translate } from '../../src/index.js';

const NEW_YORK = 'America/New_York';
const schema = 'CREATE TABLE t (ts TIMESTAMP, wall TIMESTAMP_NTZ, d DATE, s STRING)';
const translated = (sql, timeZone = NEW_YORK, to = 'postgres') =>
  translate(sql, { from: 'databricks', to, schema, timeZone });
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const rowOf = (sql, timeZone) => run(sql, { from: 'databricks', timeZone }).results.at(-1).rows[0];

/** How often the SQL of a value names its zone, which each move does once. */
function movesIn(value, zone = NEW_YORK) {
  return translated(`SELECT ${value} AS v FROM t`, zone).sql.split(zone).length - 1;
}

test('a value that is only read on the clocks is not moved back and forth', (t) => {
  t.is(movesIn("CAST(date_trunc('DAY', ts) AS DATE)"), 1);
  t.is(movesIn("date_format(date_trunc('MONTH', ts), 'yyyy-MM-dd HH:mm')"), 1);
  t.is(movesIn("date_trunc('WEEK', ts) = d"), 1);
  t.is(movesIn("date_format(d, 'yyyyMMdd')"), 0);
  t.is(movesIn("date_format(wall, 'yyyyMMdd')"), 0);
  t.is(movesIn("year(to_timestamp(s, 'dd/MM/yyyy HH:mm'))"), 0);
  t.is(movesIn("date_trunc('HOUR', ts)"), 0);
  t.is(movesIn('minute(ts)'), 0);
  t.is(movesIn("CAST(date_trunc('DAY', ts) AS DATE)", 'America/Havana'), 1);
});

test('a round trip stays where the clocks skip the time', (t) => {
  t.true(movesIn("date_format(wall, 'HH:mm')") > 1);
  t.true(movesIn("date_format(d, 'HH:mm')", 'America/Santiago') > 1);
  t.is(movesIn("date_format(d, 'yyyyMMdd')", 'America/Santiago'), 0);
  // Samoa had no 30 December 2011, and in Nuuk the skipped hour is a day's last.
  t.true(movesIn("date_format(d, 'yyyyMMdd')", 'Pacific/Apia') > 1);
  t.true(movesIn("date_format(wall, 'yyyyMMdd')", 'America/Nuuk') > 1);
});

test('a block that computes from the start of a day groups by the local midnight', (t) => {
  const day = "date_trunc('DAY', ts)";
  const { sql } = translated(`SELECT CAST(${day} AS DATE) AS day FROM t GROUP BY ${day}`);
  t.false(sql.includes(`'${NEW_YORK}' AT TIME ZONE 'UTC'`));
});

test('a filter on days is a range of instants, which needs no rules for zones', (t) => {
  const { sql, status } = translated(
    "SELECT s FROM t WHERE to_date(ts) = '2024-03-10'",
    NEW_YORK,
    'mysql',
  );
  t.is(status, 'exact');
  t.regex(sql, /ts >= TIMESTAMP '2024-03-10 05:00:00'\s+AND ts < TIMESTAMP '2024-03-11 04:00:00'/);
  // Here the clocks went back from 00:01 to the day before, so a day's instants had a hole.
  t.is(movesIn("to_date(ts) = '2024-03-10'", 'America/St_Johns'), 1);
});

test('text is searched for an offset only where it can have one', (t) => {
  const searches = (value) => /\[A-Z\+-\]/.test(translated(`SELECT ${value} AS v FROM t`).sql);
  t.true(searches('CAST(s AS TIMESTAMP)'));
  t.false(searches("to_timestamp(s, 'yyyy-MM-dd HH:mm:ss')"));
  t.false(searches("CAST(concat(s, ' 00:00:00') AS TIMESTAMP)"));
  t.false(searches('CAST(left(s, 10) AS TIMESTAMP)'));
  t.false(searches("CAST('${start}' AS TIMESTAMP)"));
  t.false(searches('unix_timestamp(s)'));
});

test('today is the day on the clocks of the zone', (t) => {
  for (const [zone, hours] of [
    ['+14:00', 14],
    ['-12:00', -12],
  ]) {
    const [seconds, today, midnight, morning] = rowOf(
      `SELECT unix_seconds(now()), current_date(), string(TIMESTAMP 'today'),
        string(TIMESTAMP '10:30')`,
      zone,
    );
    const day = new Date((seconds + hours * 3600) * 1000).toISOString().slice(0, 10);
    t.deepEqual([today, midnight, morning], [day, `${day} 00:00:00`, `${day} 10:30:00`]);
  }
});

test('the zone is printed by the name that it was last given', (t) => {
  const names = "SELECT current_timezone(), date_format(now(), 'VV')";
  t.deepEqual(rowOf(names, 'GMT+8'), ['GMT+8', 'GMT+08:00']);
  t.deepEqual(rowOf(`SET TIME ZONE 'PST'; ${names}`), ['PST', 'America/Los_Angeles']);
  t.deepEqual(rowOf(`SET TIME ZONE 'PST'; RESET; ${names}`, 'UTC+3'), ['UTC+3', 'UTC+03:00']);
  t.deepEqual(rowOf(`SET TIME ZONE INTERVAL 2 HOURS; ${names}`, 'GMT+8'), ['+02:00', '+02:00']);
});

test('what cannot be exact is refused or warned of, at its place', (t) => {
  const first = (sql, zone) => {
    const [{ code, severity, column }] = translated(sql, zone, 'duckdb').diagnostics;
    return [severity, code, column];
  };
  t.deepEqual(first("SELECT date_format(ts, 'z') FROM t", 'Asia/Kathmandu'), [
    'error',
    'unsupported-pattern',
    8,
  ]);
  t.deepEqual(first("SELECT to_json(struct(ts), map('timeZone', 'Mars')) FROM t"), [
    'error',
    'unknown-time-zone',
    28,
  ]);
  t.deepEqual(first('SELECT CAST(ts AS VARIANT) FROM t'), ['warning', 'assumed-json-text', 8]);
  t.deepEqual(first('SELECT * FROM t FULL JOIN (SELECT s AS ts FROM t) USING (ts)'), [
    'error',
    'unsupported-conversion',
    58,
  ]);
});

test('a value that is written to a column of the other kind moves', (t) => {
  const rows = rowOf(
    `CREATE TABLE u (ts TIMESTAMP, wall TIMESTAMP_NTZ, since TIMESTAMP DEFAULT '2024-07-01');
    INSERT INTO u (ts, wall) VALUES (DATE '2024-01-01', TIMESTAMP '2024-01-01 12:00:00Z');
    UPDATE u SET ts = wall, wall = ts;
    SELECT * FROM u`,
    NEW_YORK,
  );
  t.deepEqual(rows, ['2024-01-01 12:00:00', '2024-01-01 00:00:00', '2024-07-01 04:00:00']);
});

test('an export writes each instant in the zone of its files', (t) => {
  const exported = (form) =>
    translated(`INSERT OVERWRITE DIRECTORY 'out' ${form} SELECT ts FROM t`, '+08:00', 'duckdb').sql;
  t.regex(exported('USING csv'), /ts \+ INTERVAL '8 hours', '[^']+\+08:00'/);
  t.regex(exported("USING json OPTIONS (timeZone '-03:00')"), /ts - INTERVAL '3 hours'/);
  t.regex(exported(''), /SELECT ts \+ INTERVAL '8 hours' AS ts/);
  t.notRegex(exported('USING parquet'), /INTERVAL/);
});

test('a load warns where the target would read the text of an instant', (t) => {
  const load = (from) =>
    translated(`COPY INTO t FROM ${from} FILEFORMAT = CSV`, NEW_YORK, 'duckdb');
  t.true(codesOf(load("'a.csv'")).includes('file-time-zone'));
  const named = "(SELECT to_timestamp(_c0, 'yyyy-MM-dd HH') AS ts FROM 'a.csv')";
  t.false(codesOf(load(named)).includes('file-time-zone'));
});

test('without ANSI mode, an instant in a UNION with text is the text of its local time', (t) => {
  const sql = "SELECT 'soon' AS v UNION ALL SELECT timestamp_seconds(0)";
  const { results } = run(sql, { from: 'databricks', timeZone: NEW_YORK, ansi: false });
  t.deepEqual(results[0].rows, [['soon'], ['1969-12-31 19:00:00']]);
});

test('typeof knows the kind of each timestamp', (t) => {
  const sql = 'SELECT typeof(a) AS x, typeof(b) AS y FROM t';
  const schema = 'CREATE TABLE t (a TIMESTAMP, b TIMESTAMP_NTZ)';
  const translation = translate(sql, { from: 'databricks', to: 'duckdb', schema });
  t.is(translation.status, 'exact');
  t.regex(translation.sql, /'timestamp' AS x, 'timestamp_ntz' AS y/);
});
