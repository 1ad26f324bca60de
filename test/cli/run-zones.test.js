// The expected times are those that Spark 4.1 read from the same cells, and wrote for them.
import { DuckDBInstance } from '@duckdb/node-api';
import test from 'ava';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { project } from './support/project.js';

const RUN = 'run q.sql --from databricks --time-zone America/New_York';
const SCHEMA = 'CREATE TABLE t (ts TIMESTAMP, wall TIMESTAMP_NTZ)';

function rowsOf({ stdout }) {
  const lines = stdout.trim().split('\n');
  return lines.map((line) => JSON.parse(line).rows);
}

function firstColumns(sql, cells, options) {
  const tables = { t: { columns: ['ts'], rows: cells.map((cell) => [cell]) } };
  const { results } = run(sql, { from: 'databricks', tables, ...options });
  return results.map(({ rows }) => rows.map(([cell]) => cell));
}

for (const [name, cell, inUtc] of [
  ['a local time', '2024-07-01 12:00:00', '2024-07-01 16:00:00'],
  ['a skipped time', '2024-03-10 02:30:00', '2024-03-10 07:30:00'],
  ['a repeated time', '2024-11-03 01:30:00', '2024-11-03 05:30:00'],
  ['a date alone', '2024-01-01', '2024-01-01 05:00:00'],
  ['a time as people write it', 'Jan 31, 2024 1:05 pm', '2024-01-31 18:05:00'],
  ['a time in UTC', '2024-01-01T10:00:00Z', '2024-01-01 10:00:00'],
  ['a time with an offset', '2024-01-01 10:00:00+05:30', '2024-01-01 04:30:00'],
  ['a Date', new Date('2024-01-01T10:00:00Z'), '2024-01-01 10:00:00'],
]) {
  test(`${name} becomes the source's instant`, (t) => {
    const options = { timeZone: 'America/New_York', schema: 'CREATE TABLE t (ts TIMESTAMP)' };
    t.deepEqual(firstColumns('SELECT ts FROM t', [cell], options), [[inUtc]]);
  });
}

test('instants inside nested values are read in the zone, and zoneless times are not', (t) => {
  const noon = '2024-07-01 12:00:00';
  const schema =
    'CREATE TABLE t (ts STRUCT<a: ARRAY<TIMESTAMP>, m: MAP<STRING, TIMESTAMP>, w: TIMESTAMP_NTZ>)';
  const cell = { a: [noon], m: { k: noon }, w: noon };
  const read = { a: ['2024-07-01 06:30:00'], m: { k: '2024-07-01 06:30:00' }, w: noon };
  const options = { schema, timeZone: 'Asia/Kolkata' };
  t.deepEqual(firstColumns('SELECT ts FROM t', [cell, JSON.stringify(cell)], options), [
    [read, read],
  ]);
});

test("an undeclared time is the source's TIMESTAMP, and one with an offset is an instant", (t) => {
  const hours = (from, cell) =>
    firstColumns('SELECT HOUR(ts) FROM t; SELECT ts FROM t', [cell], {
      from,
      timeZone: 'Asia/Shanghai',
    }).flat();
  t.deepEqual(hours('databricks', '2024-01-01 17:00:00'), [17, '2024-01-01 09:00:00']);
  t.deepEqual(hours('flink', '2024-01-01 17:00:00'), [17, '2024-01-01 17:00:00']);
  t.deepEqual(hours('flink', '2024-01-01 17:00:00Z'), [1, '2024-01-01 17:00:00']);
});

for (const [name, before] of [
  ['an undeclared table', 'SELECT 1; CREATE VIEW v AS SELECT ts FROM t;'],
  ["the script's table", 'CREATE TABLE t (ts TIMESTAMP); SELECT 1; CREATE VIEW v AS TABLE t;'],
]) {
  test(`${name} is read once, in the zone of the first statement that needs it`, (t) => {
    const sql = `${before} SET TIME ZONE 'Asia/Tokyo'; SELECT ts FROM v;
      SET TIME ZONE 'Europe/Berlin'; SELECT hour(ts) FROM t`;
    const results = firstColumns(sql, ['2024-01-01 12:00:00'], { timeZone: 'America/Denver' });
    t.deepEqual(results.slice(1), [['2024-01-01 03:00:00'], [4]]);
  });
}

test('a table and CSV show an instant with its offset, which reads back in any zone', async (t) => {
  const csv = [
    'ts,wall',
    '2024-11-03 01:30:00-04:00,2024-11-03 01:30:00',
    '2024-11-03 01:30:00-05:00,2024-03-10 02:30:00',
    '',
  ].join('\n');
  const { transom } = project(t, { 'q.sql': `${SCHEMA}; SELECT * FROM t`, 't.csv': csv });
  t.is((await transom(`${RUN} --table t=t.csv --format csv`)).stdout, csv);
  t.regex(
    (await transom(`${RUN} --table t=t.csv`)).stdout,
    /^2024-11-03 01:30:00-05:00 \| 2024-03/m,
  );
  t.deepEqual(rowsOf(await transom(`${RUN} --table t=t.csv --format json`))[0], [
    ['2024-11-03 05:30:00', '2024-11-03 01:30:00'],
    ['2024-11-03 06:30:00', '2024-03-10 02:30:00'],
  ]);
});

test("a script's files are read in the zone of each statement, or of their option", async (t) => {
  const view = (name, options) =>
    `CREATE TEMP VIEW ${name} USING csv OPTIONS (path 'a.csv', inferSchema true${options});`;
  const { transom } = project(t, {
    'a.csv': '2024-03-10 02:30:00\n',
    'q.sql': `${view('v', '')} ${view('fixed', ", timeZone 'UTC'")}
      SELECT unix_seconds(_c0) FROM v;
      SET TIME ZONE 'Asia/Tokyo';
      SELECT unix_seconds(_c0) FROM v;
      SELECT unix_seconds(_c0) FROM fixed;`,
  });
  t.deepEqual(
    rowsOf(await transom(`${RUN} --format json`)).flat(2),
    [1710055800, 1710005400, 1710037800],
  );
});

test('exported files hold local times with their offsets', async (t) => {
  const rows =
    "SELECT TIMESTAMP '2024-03-10 02:30:00' AS ts, TIMESTAMP_NTZ '2024-03-10 02:30:00' AS w";
  const { transom, read } = project(t, {
    'q.sql': `INSERT OVERWRITE DIRECTORY 'c' USING csv ${rows};
      INSERT OVERWRITE DIRECTORY 'j' USING json ${rows};`,
  });
  await transom(`${RUN} --write-files`);
  t.is(read('c/part-00000.csv'), '2024-03-10T03:30:00.000-04:00,2024-03-10T02:30:00.000\n');
  t.is(
    read('j/part-00000.json'),
    '{"ts":"2024-03-10T03:30:00.000-04:00","w":"2024-03-10T02:30:00.000"}\n',
  );
});

test('Parquet says which kind each time is, and no zone moves it', async (t) => {
  const { transom, path } = project(t, {
    'q.sql': 'SELECT ts, hour(ts), wall, hour(wall) FROM t',
    's.sql': 'CREATE TABLE t (ts TIMESTAMP, wall TIMESTAMP)',
  });
  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(`COPY (SELECT TIMESTAMPTZ '2024-01-01 12:00:00Z' AS ts,
    TIMESTAMP '2024-01-01 12:00:00' AS wall) TO '${path('t.parquet')}'`);
  const command = `${RUN} --table t=t.parquet --format json`;
  const noon = '2024-01-01 12:00:00';
  t.deepEqual(rowsOf(await transom(command)), [[[noon, 7, noon, 12]]]);
  t.deepEqual(rowsOf(await transom(`${command} --schema s.sql`)), [[[noon, 7, noon, 7]]]);
});

test('a translation warns that it has the times of text files in UTC, and run does not', (t) => {
  const view = (type, option = '') =>
    `CREATE TEMP VIEW v (ts ${type}) USING csv OPTIONS (path 'a.csv'${option})`;
  const options = { from: 'databricks', timeZone: 'Asia/Tokyo' };
  const warns = ({ diagnostics }) => diagnostics.some(({ code }) => code === 'file-time-zone');
  const warnsOn = (to, sql) => warns(translate(sql, { ...options, to }));
  const written = "INSERT OVERWRITE DIRECTORY 'c' USING csv SELECT * FROM undeclared";
  const declared = "INSERT OVERWRITE DIRECTORY 'c' USING csv SELECT now() AS ts";
  for (const to of ['duckdb', 'postgres']) {
    t.true(warnsOn(to, view('TIMESTAMP')));
    t.true(warnsOn(to, written));
    t.false(warnsOn(to, declared));
    t.false(warnsOn(to, view('TIMESTAMP_NTZ')));
    t.false(warnsOn(to, view('TIMESTAMP', ", timeZone 'UTC'")));
  }
  t.false(warnsOn('databricks', view('TIMESTAMP')));
  t.false(
    warns(run(written, { ...options, tables: { undeclared: { columns: ['a'], rows: [] } } })),
  );
});
