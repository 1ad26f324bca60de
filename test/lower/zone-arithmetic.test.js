// Days and months in a session's zone: what the SQL says, and RANGE frames against their definition.
import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { daysFromCivil } from '../../src/ir/calendar.js';
import { afterMove } from '../../src/ir/zone-days.js';
import { withExplicitZone } from '../../src/lower/zones/index.js';
import { possibleLengths } from '../../src/rewrite/windows/move-lengths.js';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { Diagnostics } from '../../src/text/index.js';
import { SOURCES } from '../../dialects/sources.js';
import { faults, statement } from './support.js';

const NEW_YORK = 'America/New_York';
const schema = 'CREATE TABLE t (ts TIMESTAMP, n INT)';

function sqlIn(timeZone, sql, to = 'duckdb') {
  return translate(sql, { from: 'databricks', to, schema, timeZone }).sql;
}

const overFrame = (bounds) => `count(*) OVER (ORDER BY ts RANGE BETWEEN ${bounds})`;

for (const [zone, value] of [
  [NEW_YORK, 'ts - INTERVAL 23 HOURS'],
  [NEW_YORK, 'timestampadd(HOUR, n, ts)'],
  [NEW_YORK, 'ts + make_interval(0, 0, 0, 0, n)'],
  [NEW_YORK, 'sequence(ts, ts + INTERVAL 5 HOURS, INTERVAL 1 HOUR)'],
  [NEW_YORK, overFrame('INTERVAL 23 HOURS PRECEDING AND CURRENT ROW')],
  ['Asia/Kolkata', 'ts + n * INTERVAL 1 DAY'],
  ['Asia/Kolkata', overFrame('INTERVAL 7 DAYS PRECEDING AND CURRENT ROW')],
  ['Asia/Shanghai', 'current_timestamp() - INTERVAL 7 DAYS'],
  ['-03:30', 'timestampdiff(DAY, ts, current_timestamp())'],
]) {
  test(`${value} reads in ${zone} as it does in UTC`, (t) => {
    const sql = `SELECT ${value} AS v FROM t`;
    t.is(sqlIn(zone, sql), sqlIn(undefined, sql));
  });
}

test('a second pass over arithmetic, frames and sessions changes nothing', (t) => {
  const source = SOURCES.get('spark');
  const sql = `
    SELECT ts + INTERVAL 30 HOURS, ts - amount * INTERVAL 7 HOURS, ts + INTERVAL 1 MONTH,
      ts + make_interval(0, 0, 0, 1, 30), ts - d, months_between(ts, d), sequence(ts, now()),
      sequence(ts, now(), INTERVAL 1 MONTH), ${overFrame('INTERVAL 1 MONTH PRECEDING AND CURRENT ROW')},
      (SELECT max(n) FROM (SELECT count(*) AS n FROM events GROUP BY session_window(ts, '1 day')))
    FROM events`;
  for (const zone of [NEW_YORK, 'Asia/Kolkata', 3600]) {
    const once = statement(sql, { zone });
    const env = { source, rules: source.scalars, diagnostics: new Diagnostics(), ansi: true, zone };
    t.true(withExplicitZone(once, env).query === once.query, String(zone));
  }
});

test('a calendar interval whose days cannot be told from its hours draws a warning', (t) => {
  const sql =
    'SELECT ts + wait FROM (SELECT ts, make_interval(0, 0, 0, 1, id) AS wait FROM events)';
  t.deepEqual(faults(sql, { zone: NEW_YORK }), ['assumed-interval-days @ wait']);
  t.deepEqual(faults(sql, { zone: 3600 }), []);
});

test('a frame of days that can meet a clock change draws a note there', (t) => {
  const noted = (timeZone, key, length) => {
    const frame = `count(*) OVER (ORDER BY ${key} RANGE INTERVAL ${length} PRECEDING)`;
    const options = { from: 'databricks', to: 'duckdb', schema, timeZone };
    const sql = `SELECT n, ${frame} AS v FROM t`;
    return translate(sql, options)
      .diagnostics.filter(({ code }) => code === 'frame-at-clock-change')
      .map(({ severity, column }) => `${severity} at ${sql.slice(column - 1).split(' ')[0]}`);
  };
  t.deepEqual(noted(NEW_YORK, 'ts', '7 DAYS'), ['note at count(*)']);
  t.deepEqual(noted('America/Havana', "date_trunc('day', ts)", '7 DAYS'), ['note at count(*)']);
  t.deepEqual(noted(NEW_YORK, "date_trunc('day', ts)", '7 DAYS'), []);
  t.deepEqual(noted(NEW_YORK, 'ts', '23 HOURS'), []);
  t.deepEqual(noted('Asia/Kolkata', 'ts', '7 DAYS'), []);
});

test('days need no CASE where the target takes the round that they reach', (t) => {
  const hasCase = (shift, to) =>
    sqlIn(NEW_YORK, `SELECT ts ${shift} AS v FROM t`, to).includes('CASE');
  t.false(hasCase('- INTERVAL 30 DAYS', 'postgres'));
  t.false(hasCase('+ INTERVAL 3 MONTHS', 'trino'));
  t.true(hasCase('+ INTERVAL 30 DAYS', 'postgres'));
  // From the next summer, the first round has the offset that is kept.
  t.true(hasCase('- INTERVAL 200 DAYS', 'postgres'));
});

test('a column that was shifted from a midnight is not taken for one', (t) => {
  const dayAfter = (value) =>
    sqlIn(NEW_YORK, `SELECT v + INTERVAL 1 DAY AS w FROM (SELECT ${value} AS v FROM t)`);
  t.notRegex(dayAfter("date_trunc('week', ts) + INTERVAL 2 DAYS"), /CASE/);
  t.regex(dayAfter("date_trunc('week', ts) + INTERVAL 2 HOURS"), /CASE/);
  t.regex(dayAfter("date_trunc('day', ts) + make_interval(0, 0, 0, 0, 24)"), /CASE/);
  t.regex(dayAfter(`to_utc_timestamp(date_trunc('day', ts), '${NEW_YORK}')`), /CASE/);
});

test('a day in New York is 23, 24 or 25 hours', (t) => {
  const lengths = possibleLengths([{ unit: 'day', count: -1 }], NEW_YORK);
  t.deepEqual(lengths, [[23 * 3600], [25 * 3600], [24 * 3600]]);
});

test('the lengths of a frame cover every quarter of an hour in a leap year and the next', (t) => {
  const [from, to] = [2024, 2026].map((year) => daysFromCivil(year, 1, 1) * 86_400);
  for (const zone of [NEW_YORK, 'Australia/Lord_Howe', 'America/Santiago', 'Africa/Casablanca']) {
    for (const [unit, ...counts] of [
      ['day', -2, 1],
      ['month', -1, 1],
      ['month', -12],
    ]) {
      const moves = counts.map((count) => ({ unit, count }));
      const listed = new Set(possibleLengths(moves, zone).map(String));
      const missed = new Set();
      for (let instant = from; instant < to; instant += 900) {
        const lengths = moves.map((move) => Math.abs(afterMove(instant, move, zone) - instant));
        if (!listed.has(String(lengths))) missed.add(String(lengths));
      }
      t.deepEqual([...missed], [], `${zone} ${unit} ${counts}`);
    }
  }
});

// Spark's own frames never move back here, so the expected rows come from adding to each time.
for (const [timeZone, changes] of [
  [NEW_YORK, ['2024-03-10 07:00:00Z', '2024-11-03 06:00:00Z']],
  ['Australia/Lord_Howe', ['2024-04-06 15:00:00Z', '2024-10-05 15:30:00Z']],
]) {
  test(`a frame holds the rows between its bounds at each change of ${timeZone}`, async (t) => {
    const minutes = [-1440, 0, 1440].flatMap((day) =>
      [-70, -40, -20, -1, 0, 20, 40, 70].map((it) => day + it),
    );
    const times = changes.flatMap((at) =>
      minutes.map((it) => `(timestampadd(MINUTE, ${it}, TIMESTAMP '${at}'))`),
    );
    const rows = `WITH r AS (SELECT * FROM VALUES ${times.join()} AS v(ts))`;
    const frame = overFrame('INTERVAL 1 DAY PRECEDING AND INTERVAL 1 DAY FOLLOWING');
    const framed = `${rows} SELECT ${frame} AS n FROM r ORDER BY ts`;
    const joined = `${rows} SELECT count(*) AS n FROM r JOIN r AS o
      ON o.ts BETWEEN r.ts - INTERVAL 1 DAY AND r.ts + INTERVAL 1 DAY GROUP BY r.ts ORDER BY r.ts`;
    const counts = (result) => result.rows.map(([n]) => Number(n.spelling ?? n));
    const interpreted = (sql) => counts(run(sql, { from: 'databricks', timeZone }).results[0]);
    const duckdb = await EMBEDDED_ENGINES.get('duckdb')();
    t.teardown(duckdb.close);
    t.deepEqual(interpreted(framed), interpreted(joined));
    t.deepEqual(counts(await duckdb.query(sqlIn(timeZone, framed))), interpreted(joined));
  });
}
