import test from 'ava';
import { EXAMPLE_TABLES } from '../../src/lint/examples.js';
import { check, fix } from '../../src/lint/index.js';
import { RULES } from '../../src/lint/rules/index.js';
import { changed, withTables } from './support.js';

const RULE = 'window-ignores-zone';
const grouped = (args) => `SELECT window.start, count(*) AS n FROM events GROUP BY window(${args})`;

function findingsIn(timeZone, text, options) {
  const { findings } = check(text, withTables('databricks', { timeZone, ...options }));
  return findings.filter(({ rule }) => rule === RULE);
}

// On Spark 4.1, each window on the right starts at local midnight, or at the full local hour.
for (const [zone, args, starts, mended] of [
  ['Asia/Shanghai', "ts, '1 day'", '08:00', "ts, '1 day', '1 day', '16 hours'"],
  ['+08:00', "ts, '1 day', '1 day', '8 hours'", '16:00', "ts, '1 day', '1 day', '16 hours'"],
  ['America/Sao_Paulo', "ts, '3 days', '1 day'", '21:00', "ts, '3 days', '1 day', '3 hours'"],
  ['Asia/Kolkata', "ts, '1 hour'", '00:30', "ts, '1 hour', '1 hour', '30 minutes'"],
  [
    'Asia/Tokyo',
    "ts, '1 week', '1 week', '4 days'",
    'Monday 09:00',
    "ts, '1 week', '1 week', '87 hours'",
  ],
  ['America/New_York', "ts, '1 day'", '19:00 or 20:00', "CAST(ts AS TIMESTAMP_NTZ), '1 day'"],
  ['Europe/London', "d, '6 hours'", '00:00 or 01:00', "CAST(d AS TIMESTAMP_NTZ), '6 hours'"],
]) {
  test(`window(${args}) starts at ${starts} in ${zone}`, (t) => {
    const [{ message, suggestion }] = findingsIn(zone, grouped(args));
    t.true(message.endsWith(` at ${starts}.`), message);
    t.is(changed(grouped(args), suggestion), grouped(mended));
    t.deepEqual(findingsIn(zone, grouped(mended)), []);
  });
}

test('a start time does not mend a zone whose clocks change', (t) => {
  const [{ message, help }] = findingsIn(
    'America/New_York',
    grouped("ts, '1 day', '1 day', '5 hours'"),
  );
  t.regex(message, /at 00:00 or 01:00/);
  t.regex(help, /date_trunc\('DAY', ts\)/);
});

test('windows that the zone does not move are left alone', (t) => {
  for (const [zone, args] of [
    [undefined, "ts, '1 day'"],
    ['Africa/Abidjan', "ts, '1 day', '1 day', '6 hours'"],
    ['America/New_York', "ts, '1 day', '1 hour'"],
    ['Asia/Kolkata', "ts, '15 minutes'"],
    ['Asia/Kolkata', "ts, '7 minutes'"],
  ]) {
    t.deepEqual(findingsIn(zone, grouped(args)), [], `${zone} ${args}`);
  }
  const tumble = "SELECT COUNT(*) AS n FROM events GROUP BY TUMBLE(ts, INTERVAL '1' DAY)";
  const schema = 'CREATE TABLE events (ts TIMESTAMP_LTZ(3))';
  t.deepEqual(findingsIn('Asia/Shanghai', tumble, { from: 'flink', schema }), []);
});

test('it needs no schema', (t) => {
  t.is(findingsIn('Asia/Shanghai', grouped("x, '1 day'"), { schema: undefined }).length, 1);
});

test("a DataFrame's window is in the zone of the option, or of the setting above it", (t) => {
  const window = 'df.groupBy(F.window("ts", "1 day")).count()';
  const lines = (timeZone, ...code) => {
    const text = ['import pyspark.sql.functions as F', ...code, ''].join('\n');
    return findingsIn(timeZone, text, { host: 'python' }).map(({ line }) => line);
  };
  const set = 'spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")';
  t.deepEqual(lines('Asia/Tokyo', window), [2]);
  t.deepEqual(
    lines(undefined, window, set, window, 'spark.sql("SET TIME ZONE \'UTC\'")', window),
    [4],
  );
  t.deepEqual(lines(undefined, set, window, 'spark.sql("RESET")', window), [3]);
  t.deepEqual(lines(undefined, 'def daily(df):', `    return ${window}`, set), [3]);
});

const OVER_INSTANTS = (from) =>
  EXAMPLE_TABLES.get(from).replace('TIMESTAMP(3)', 'TIMESTAMP_LTZ(3)');

for (const { name, example } of RULES.filter((rule) => rule.name !== RULE)) {
  const { from, to, bad, good } = example;
  test(`${name} finds and fixes in a zone what it does in UTC`, (t) => {
    const rules = { [name]: 'on', [RULE]: 'off' };
    for (const schema of [OVER_INSTANTS(from), undefined]) {
      for (const sql of [bad, good]) {
        // Without a schema, a zone gives a translation more to assume.
        const options = { from, to: schema && to, schema, rules };
        t.deepEqual(fix(sql, { ...options, timeZone: 'America/New_York' }), fix(sql, options));
      }
    }
  });
}
