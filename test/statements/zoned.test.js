// Scripts with `instants: 'zoned'`, run in a session that is in neither UTC nor the source's zone.
// New York is 5 hours behind UTC until 07:00 UTC on 10 March 2024, and 4 hours after.
import test from 'ava';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { CASES } from './cases.js';
import { closeEngines, ENGINES, plain } from './engines.js';

test.after.always(closeEngines);

const SESSION = "SET TimeZone = 'Australia/Lord_Howe';";
const TABLE = 'CREATE TABLE t (id INT, ts TIMESTAMP, wall TIMESTAMP_NTZ, d DATE);';
const FILLED = `${TABLE} INSERT INTO t VALUES
  (1, TIMESTAMP '2024-03-09 23:30:00', TIMESTAMP_NTZ '2024-03-10 12:00:00', DATE '2024-03-11');`;
const SHOWN = 'SELECT unix_seconds(ts), CAST(wall AS STRING), CAST(d AS STRING) FROM t ORDER BY id';

const seconds = (inUtc) => Date.parse(`${inUtc}Z`) / 1000;
const LATE_EVENING = seconds('2024-03-10T04:30');
const NOON = seconds('2024-03-10T16:00');

const SCRIPTS = [
  ['constants', FILLED + SHOWN, [[LATE_EVENING, '2024-03-10 12:00:00', '2024-03-11']]],
  [
    'an INSERT of each kind of time into the others',
    `${FILLED} INSERT INTO t SELECT 2, wall, ts, ts FROM t; DELETE FROM t WHERE id = 1; ${SHOWN}`,
    [[NOON, '2024-03-09 23:30:00', '2024-03-09']],
  ],
  [
    'UPDATE',
    `${FILLED} UPDATE t SET ts = ts + INTERVAL 1 DAY, wall = ts WHERE ts < '2024-03-10'; ${SHOWN}`,
    [[seconds('2024-03-11T03:30'), '2024-03-09 23:30:00', '2024-03-11']],
  ],
  [
    'MERGE',
    `${FILLED} MERGE INTO t USING (VALUES (DATE '2024-03-09'), (DATE '2024-03-11')) AS s (day)
      ON date_trunc('DAY', t.ts) = s.day
      WHEN MATCHED THEN UPDATE SET ts = wall
      WHEN NOT MATCHED THEN INSERT (id, ts) VALUES (2, s.day); ${SHOWN}`,
    [
      [NOON, '2024-03-10 12:00:00', '2024-03-11'],
      [seconds('2024-03-11T04:00'), null, null],
    ],
  ],
  [
    'DELETE between a date and an instant',
    `${FILLED} DELETE FROM t WHERE TIMESTAMP '2024-03-11 00:00:00' BETWEEN d AND ts + INTERVAL 2 DAYS;
      SELECT count(*) FROM t`,
    [[0]],
  ],
  [
    'CREATE TABLE AS and a view',
    `${FILLED} CREATE TABLE u AS SELECT date_trunc('DAY', ts) AS day, array(ts) AS times FROM t;
      CREATE VIEW v AS SELECT day + INTERVAL 2 DAYS AS later, times[0] AS ts FROM u;
      SELECT unix_seconds(later), hour(ts) FROM v`,
    [[seconds('2024-03-11T04:00'), 23]],
  ],
  [
    'defaults, a generated column and a check',
    `CREATE TABLE t (
        id INT, ts TIMESTAMP DEFAULT TIMESTAMP '2024-03-09 23:30:00',
        today TIMESTAMP DEFAULT date_trunc('DAY', current_timestamp()),
        d DATE GENERATED ALWAYS AS (CAST(ts AS DATE)), CONSTRAINT late CHECK (hour(ts) = 23));
      INSERT INTO t (id) VALUES (1); SELECT unix_seconds(ts), hour(today), CAST(d AS STRING) FROM t`,
    [[LATE_EVENING, 0, '2024-03-09']],
  ],
  [
    'an added column',
    `${FILLED} ALTER TABLE t ADD COLUMN seen TIMESTAMP; UPDATE t SET seen = wall;
      SELECT unix_seconds(seen) FROM t`,
    [[NOON]],
  ],
  [
    'a function and a variable',
    `${FILLED} CREATE FUNCTION midnight(x TIMESTAMP) RETURNS TIMESTAMP RETURN date_trunc('DAY', x);
      DECLARE since TIMESTAMP DEFAULT '2024-03-10'; SET VAR since = since + INTERVAL 1 DAY;
      SELECT unix_seconds(midnight(wall)), unix_seconds(since) FROM t WHERE ts < since`,
    [[seconds('2024-03-10T05:00'), seconds('2024-03-11T04:00')]],
  ],
  [
    "Flink's two timestamps",
    `CREATE TABLE t (ts TIMESTAMP_LTZ(3), wall TIMESTAMP(3));
      INSERT INTO t VALUES (TO_TIMESTAMP_LTZ(${LATE_EVENING}, 0), TO_TIMESTAMP_LTZ(${NOON}, 0));
      SELECT CAST(ts AS STRING), CAST(wall AS STRING) FROM t`,
    [['2024-03-09 23:30:00.000', '2024-03-10 12:00:00.000']],
    'flink',
  ],
];

function zoned(t, sql, options) {
  const translation = translate(sql, { from: 'databricks', instants: 'zoned', ...options });
  t.not(translation.status, 'refused', JSON.stringify(translation.diagnostics));
  return `${SESSION} ${translation.sql}`;
}

const timeZone = 'America/New_York';

for (const [title, sql, rows, from = 'databricks'] of SCRIPTS) {
  test.serial(`${title}: interpreter`, (t) => {
    t.deepEqual(plain(run(sql, { from, timeZone }).results[0].rows), rows);
  });
}

for (const to of ['duckdb', 'postgres']) {
  const execute = async (sql) => plain(await ENGINES[to](sql));

  for (const [title, sql, rows, from = 'databricks'] of SCRIPTS) {
    test.serial(`${title}: ${to}`, async (t) => {
      const script = zoned(t, sql, { from, to, timeZone });
      t.deepEqual(await execute(script), rows, script);
    });
  }

  for (const { title, from, sql, rows, refusedOn } of CASES) {
    if (!/timestamp/i.test(sql) || refusedOn.includes(to)) continue;
    test.serial(`${title}: ${to}, in UTC`, async (t) => {
      t.deepEqual(await execute(zoned(t, sql, { from, to })), rows);
    });
  }

  test.serial(`${to} stores instants in its zoned type, and nothing else`, async (t) => {
    const sql = `${TABLE} CREATE TABLE u AS SELECT ts, wall, date_trunc('DAY', wall) AS day,
      now() AS seen, localtimestamp() AS shown, CAST(NULL AS TIMESTAMP) AS never FROM t;`;
    const columns = `SELECT table_name || '.' || column_name FROM information_schema.columns
      WHERE table_name IN ('t', 'u') AND lower(data_type) = 'timestamp with time zone' ORDER BY 1`;
    const rows = await execute(zoned(t, sql, { to }) + columns);
    t.deepEqual(rows.flat(), ['t.ts', 'u.day', 'u.never', 'u.seen', 'u.ts']);
  });
}

test.serial("PostgreSQL's jsonb holds the same instant alike in any session", async (t) => {
  const write = zoned(t, `${FILLED} CREATE TABLE u AS SELECT map(ts, ts) AS m FROM t;`, {
    to: 'postgres',
    timeZone,
  });
  const text = '2024-03-10T04:30:00.000000Z';
  t.deepEqual(await ENGINES.postgres(`${write} SELECT m FROM u`), [[{ [text]: text }]]);
});

test.serial('PostgreSQL takes the present as a default, without the setting too', async (t) => {
  const sql = `CREATE TABLE t (id INT, ts TIMESTAMP DEFAULT current_timestamp());
    INSERT INTO t (id) VALUES (1); SELECT id FROM t WHERE ts BETWEEN now() AND now()`;
  const translation = translate(sql, { from: 'databricks', to: 'postgres' });
  t.deepEqual(await ENGINES.postgres(SESSION + translation.sql), [[1]]);
});
