// How the targets move times between UTC and the session's zone.
import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { translate } from '../../src/index.js';
import { clockChanges, startOfYear } from '../../src/ir/time-zone.js';

const schema = 'CREATE TABLE t (ts TIMESTAMP, wall TIMESTAMP_NTZ, d DATE)';
const to = (target, timeZone, sql) =>
  translate(sql, { from: 'databricks', to: target, schema, timeZone });
const seconds = (iso) => Date.parse(iso) / 1000;
const textOf = (time) => new Date(time * 1000).toISOString().slice(0, 19).replace('T', ' ');

test("a region's clock changes are listed to the second", (t) => {
  t.deepEqual(clockChanges('America/New_York', startOfYear(2024), startOfYear(2025)), [
    { at: seconds('2024-03-10T07:00Z'), before: -18_000, after: -14_400 },
    { at: seconds('2024-11-03T06:00Z'), before: -14_400, after: -18_000 },
  ]);
  const at = seconds('2024-03-10T07:00Z');
  t.is(clockChanges('America/New_York', at, at + 1).length, 1);
  t.is(clockChanges('America/New_York', at - 1, at).length, 0);
  // Its summer time of that year lasted a week.
  t.is(clockChanges('America/Boa_Vista', seconds('2000-10-01'), startOfYear(2001)).length, 2);
  t.deepEqual(clockChanges('Asia/Tokyo', startOfYear(1952), startOfYear(2040)), []);
  t.deepEqual(clockChanges(3600, startOfYear(2000), startOfYear(2040)), []);
});

const ZONES = `America/New_York Europe/Berlin Europe/Dublin Australia/Lord_Howe America/Havana
  America/Santiago Asia/Magadan America/Caracas Antarctica/Troll Pacific/Apia`.split(/\s+/);

/** Local times on each side of both ends of each change, and the instants that Java takes them for. */
function timesAroundChanges(zone) {
  return clockChanges(zone, startOfYear(2007), startOfYear(2020)).flatMap(({ at, before, after }) =>
    [at + before - 1, at + before, at + after - 1, at + after].map((shown) => {
      const offset = shown < at + Math.max(before, after) ? before : after;
      return [textOf(shown), shown - offset];
    }),
  );
}

for (const target of ['duckdb', 'postgres']) {
  test.serial(`${target} takes each time around a change for the source's instant`, async (t) => {
    const engine = await EMBEDDED_ENGINES.get(target)();
    t.teardown(() => engine.close());
    for (const zone of ZONES) {
      const rows = timesAroundChanges(zone).map(
        ([shown, at]) => `(TIMESTAMP_NTZ '${shown}', ${at})`,
      );
      const query = `SELECT wall FROM VALUES ${rows.join()} AS v (wall, wanted)
        WHERE unix_seconds(CAST(wall AS TIMESTAMP)) <> wanted`;
      t.deepEqual((await engine.query(to(target, zone, query).sql)).rows, [], zone);
    }
  });

  test.serial(`${target} takes moves in generated columns, defaults and checks`, async (t) => {
    const engine = await EMBEDDED_ENGINES.get(target)();
    t.teardown(() => engine.close());
    const script = `CREATE TABLE visits (
        ts TIMESTAMP,
        seen TIMESTAMP_NTZ DEFAULT localtimestamp(),
        day DATE GENERATED ALWAYS AS (CAST(ts AS DATE)),
        CONSTRAINT late CHECK (hour(ts) > 20));
      INSERT INTO visits (ts) VALUES ('2024-07-01 23:30:00');
      SELECT CAST(day AS STRING) AS day FROM visits WHERE seen IS NOT NULL`;
    let result;
    for (const sql of to(target, 'America/New_York', script).sql.split(';')) {
      result = await engine.query(sql);
    }
    t.deepEqual(result.rows, [['2024-07-01']]);
  });
}

for (const [zone, value, isGuarded] of [
  ['America/New_York', 'CAST(wall AS TIMESTAMP)', true],
  ['America/New_York', 'CAST(d AS TIMESTAMP)', false],
  ['America/New_York', "date_trunc('MONTH', ts)", false],
  ['America/Santiago', 'CAST(d AS TIMESTAMP)', false],
  ['America/Havana', 'CAST(d AS TIMESTAMP)', true],
  ['Asia/Shanghai', 'CAST(wall AS TIMESTAMP)', false],
]) {
  test(`${value} in ${zone} has ${isGuarded ? 'a' : 'no'} guard for a repeated hour`, (t) => {
    for (const target of ['postgres', 'snowflake']) {
      const { sql } = to(target, zone, `SELECT ${value} AS v FROM t`);
      t.is(/least|CASE/.test(sql), isGuarded, sql);
    }
  });
}

for (const target of ['mysql', 'sqlite']) {
  const query = 'SELECT 1,\n  hour(ts) AS h, CAST(ts AS DATE) AS day FROM t';

  test(`${target} warns once that it takes a steady region for its offset`, (t) => {
    const { status, sql, diagnostics } = to(target, 'Asia/Shanghai', query);
    t.is(status, 'assumed');
    t.is(sql, to(target, '+08:00', query).sql);
    t.is(to(target, '+08:00', query).status, 'exact');
    t.is(diagnostics.length, 1);
    t.like(diagnostics[0], { code: 'assumed-offset', line: 2 });
    t.regex(diagnostics[0].message, /1991-09-16.*\+08:00/);
    t.regex(diagnostics[0].help, /GMT\+08:00, in the script's SET/);
  });

  test(`${target} names a remedy that works where the script sets the zone`, (t) => {
    const inZone = (zone) =>
      translate(
        `SET 'table.local-time-zone' = '${zone}';\nSELECT FROM_UNIXTIME(n) AS shown FROM t`,
        { from: 'flink', to: target, schema: 'CREATE TABLE t (n BIGINT)' },
      );
    for (const region of ['Asia/Shanghai', 'America/New_York', 'Europe/London']) {
      const { help } = inZone(region).diagnostics.find(({ severity }) => severity !== 'note');
      const [, remedy] = /(GMT[+-][\d:]+|UTC),? in the script's SET/.exec(help);
      t.is(inZone(remedy).status, 'exact');
    }
  });

  test(`${target} refuses only what depends on clocks that change`, (t) => {
    const { status, diagnostics } = to(target, 'America/New_York', query);
    t.is(status, 'refused');
    t.regex(diagnostics[0].help, /--time-zone=-05:00/);
    const filter = "SELECT hour(wall) AS h FROM t WHERE ts >= '2024-07-01'";
    t.is(to(target, 'America/New_York', filter).status, 'exact');
    t.regex(to(target, 'America/New_York', filter).sql, /2024-07-01 04:00:00/);
  });
}

test("a short name of the session's region is written as the region", (t) => {
  const query = "SELECT from_utc_timestamp(timestamp_seconds(1720000000 + day(d)), 'PST') FROM t";
  for (const target of ['postgres', 'duckdb', 'trino', 'bigquery']) {
    const { sql } = to(target, 'America/Los_Angeles', query);
    t.true(sql.includes("'America/Los_Angeles'"), sql);
    t.false(sql.includes("'PST'"), sql);
  }
});
