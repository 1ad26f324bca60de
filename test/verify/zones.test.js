import test from 'ava';
import { checker, checkOn } from './support.js';

const schema = 'CREATE TABLE events (id INT NOT NULL, ts TIMESTAMP, wall TIMESTAMP_NTZ, s STRING)';
const check = checker(test, 'duckdb', { schema, timeZone: 'America/New_York' });

const local = (time, zone = 'America/New_York') => `timezone('${zone}', timezone('UTC', ${time}))`;
const inUtc = (time) => `timezone('UTC', timezone('America/New_York', ${time}))`;
const select = (value) => `SELECT id, ${value} AS v FROM events`;
const byDay = (day) =>
  `SELECT ${day} AS v, count(*) AS n FROM events WHERE ts IS NOT NULL GROUP BY 1`;
const DAY = select('CAST(ts AS DATE)');

const FLINK = {
  from: 'flink',
  schema: 'CREATE TABLE events (id INT NOT NULL, ts TIMESTAMP_LTZ(3))',
};
const TUMBLE = `SELECT window_start AS v, COUNT(*) AS n
  FROM TABLE(TUMBLE(TABLE events, DESCRIPTOR(ts), INTERVAL '1' DAY))
  GROUP BY window_start, window_end`;
const WINDOW = "SELECT window.start AS v, count(*) AS n FROM events GROUP BY window(ts, '1 day')";
const SINCE = "SELECT id FROM events WHERE ts >= '2022-06-01'";
const IN_2021 = `${DAY} WHERE unix_seconds(ts) > 0 AND ts BETWEEN '2021-02-01' AND '2021-05-01'`;

for (const [name, source, against, cause, options] of [
  ['a day in UTC', DAY, DAY, 'zone-ignored'],
  ['a literal in UTC', SINCE, SINCE, 'zone-ignored'],
  ['today in UTC', select('current_date'), select('current_date'), 'zone-ignored'],
  ['text read in UTC', select('CAST(s AS TIMESTAMP)'), select('s::TIMESTAMP'), 'zone-ignored'],
  ["Flink's days in UTC", TUMBLE, byDay("date_trunc('day', ts)"), 'zone-ignored', FLINK],
  ["winter's offset", DAY, select('(ts - INTERVAL 5 HOUR)::DATE'), 'fixed-offset'],
  ["summer's offset", DAY, select('(ts - INTERVAL 4 HOUR)::DATE'), 'fixed-offset'],
  [
    'one offset in a span of another year',
    IN_2021,
    `${select('(ts - INTERVAL 5 HOUR)::DATE')} WHERE ts BETWEEN '2021-02-01 05:00' AND '2021-05-01 04:00'`,
    'fixed-offset',
  ],
  [
    'one offset where the clocks change by half an hour',
    select('hour(ts)'),
    select('hour(ts + INTERVAL 11 HOUR)'),
    'fixed-offset',
    { timeZone: 'Australia/Lord_Howe' },
  ],
  [
    'a day of 24 hours',
    select('ts + INTERVAL 1 DAY'),
    select('ts + INTERVAL 1 DAY'),
    'zone-ignored',
  ],
  ['a move the wrong way', select('hour(ts)'), select(`hour(${inUtc('ts')})`), 'zone-direction'],
  [
    'the second round of a repeated hour',
    select('CAST(wall AS TIMESTAMP)'),
    select(inUtc('wall')),
    'repeated-hour',
  ],
  [
    'the same for text',
    select('CAST(s AS TIMESTAMP)'),
    select(inUtc('s::TIMESTAMP')),
    'repeated-hour',
  ],
  ["Spark's window made local", WINDOW, byDay(`date_trunc('day', ${local('ts')})`), 'window-zone'],
]) {
  test.serial(`catches ${name}`, async (t) => {
    t.deepEqual((await check(source, { against, ...options })).codes, ['mismatch', cause]);
  });
}

test.serial('catches a frame whose days are all 24 hours', async (t) => {
  const sql = select("count(*) OVER (ORDER BY ts RANGE INTERVAL '1' DAY PRECEDING)");
  t.deepEqual((await check(sql, { against: sql })).codes, ['mismatch', 'zone-ignored']);
});

for (const [name, source, against, options] of [
  ['a local day', DAY, select(`${local('ts')}::DATE`)],
  ["Flink's days", TUMBLE, byDay(`date_trunc('day', ${local('ts')})`), FLINK],
  ["Spark's days", WINDOW, byDay("date_trunc('day', ts)")],
  [
    'one offset in a zone that has one',
    DAY,
    select('(ts + INTERVAL 330 MINUTE)::DATE'),
    { timeZone: 'Asia/Kolkata' },
  ],
  [
    'its own days and times',
    select("struct(date_trunc('DAY', ts), CAST(wall AS TIMESTAMP), current_date)"),
  ],
]) {
  test.serial(`passes ${name}`, async (t) => {
    t.is((await check(source, { against, rounds: 30, ...options })).status, 'agrees');
  });
}

test.serial('given rows are read in the zone of the SET, and shown in it', async (t) => {
  const tables = { events: { columns: ['id', 'ts'], rows: [[1, '2024-01-02 01:00:00']] } };
  const found = await check(`SET TIME ZONE 'Asia/Shanghai'; ${DAY}`, {
    against: DAY,
    schema: undefined,
    tables,
  });
  const { tables: shown, expected, actual, script } = found.counterexample;
  t.is(found.timeZone, 'Asia/Shanghai');
  t.deepEqual(shown[0].rows, [['1', '2024-01-02 01:00:00+08:00']]);
  t.deepEqual([expected.rows, actual.rows], [[['1', '2024-01-02']], [['1', '2024-01-01']]]);
  t.regex(script, /^-- The source's session is in Asia\/Shanghai\.[^]*'2024-01-01 17:00:00'/);
});

test.serial('an inferred TIMESTAMP is of the kind that its definition declares', async (t) => {
  const { codes, inferredSchema } = await check(DAY, { against: DAY, schema: undefined });
  t.deepEqual(codes, ['mismatch', 'zone-ignored']);
  t.regex(inferredSchema, /^-- The session is in America\/New_York, and a TIMESTAMP is an instant/);
});

test.serial('a written check names the zone, and shows up one offset', async (t) => {
  const write = checkOn({ to: 'duckdb', schema, timeZone: 'America/New_York', emitCheck: true });
  const [right, wrong] = [`${local('ts')}::DATE`, '(ts - INTERVAL 5 HOUR)::DATE'];
  const differing = async (value) => {
    const { check: sql } = await write(DAY, { against: select(value) });
    t.regex(sql, /^-- The source's session is in America\/New_York\./m);
    return (await check.run(sql)).rows.length;
  };
  t.is(await differing(right), 0);
  t.not(await differing(wrong), 0);
});

test.serial("a check for the source's own engine is for a session in the zone", async (t) => {
  const tables = { events: { columns: ['id', 'ts'], rows: [[1, '2024-11-03 06:30:00Z']] } };
  const write = checkOn({ to: 'spark', timeZone: 'America/New_York', emitCheck: true, tables });
  const { check: sql } = await write(DAY, { schema: undefined });
  t.regex(sql, /^-- Run this in a session whose time zone is America\/New_York\./m);
  t.regex(sql, /TIMESTAMP '2024-11-03 01:30:00-05:00'/);
});
