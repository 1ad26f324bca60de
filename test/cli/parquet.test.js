import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import test from 'ava';
import { project, TO_DUCKDB } from './support/project.js';

const RUN = 'run --from databricks --table t=t.parquet --format json';

async function writtenByDuckDb(t, query) {
  const folder = project(t);
  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(`COPY (${query}) TO '${folder.path('t.parquet')}'`);
  return folder;
}

async function rowsOf(t, { transom }, input, options = '') {
  const { stdout, stderr } = await transom(`${RUN} ${options}`, { input });
  t.is(stderr, '');
  return JSON.parse(stdout).rows;
}

// Spark 4.1 wrote each from the values below, the second with spark.sql.parquet.writeLegacyFormat.
for (const name of ['spark.parquet', 'spark-legacy.parquet']) {
  test(`the nested values of ${name} keep every digit and byte`, async (t) => {
    const bytes = readFileSync(new URL(`fixtures/${name}`, import.meta.url));
    const folder = project(t, { 't.parquet': bytes });
    const query = `SELECT xs, s, m, hex(b), hex(bs[0]), bm[X'FF00'], times, n, map_keys(sm)[0].a, aa, one FROM t`;
    t.deepEqual(await rowsOf(t, folder, query), [
      [
        ['12345678901234567.89', null],
        { small: '-1.25', mid: '1234567890123456.78', big: '-12345678901234567890123456.789' },
        { '12345678901234567.89': ['9007199254740993'] },
        '00FF80',
        'FF',
        1,
        ['1969-12-31 23:59:59.000001'],
        { wall: '2024-01-01 12:00:00.123456', d: '2024-02-29' },
        1,
        [[1], []],
        [{ only: '0.10' }],
      ],
    ]);
    const { stderr } = await folder.transom(RUN, { input: 'SELECT span FROM t' });
    t.regex(stderr, /unreadable-column.*span of t.parquet holds an INTERVAL/);
  });
}

test('nested decimals of each width, big integers and bytes come from DuckDB as they were', async (t) => {
  const folder = await writtenByDuckDb(
    t,
    `SELECT [12345678901234567.89::DECIMAL(19, 2)] AS xs, {'a': -0.5::DECIMAL(4, 1), 'b': 1234567890123456.78::DECIMAL(18, 2)} AS s,
      MAP {0.10::DECIMAL(30, 2): 18446744073709551615::UBIGINT} AS m, '\\xFF\\x00'::BLOB AS b, ['\\x80'::BLOB] AS bs,
      '{"n": 9007199254740993}'::JSON AS j, TIME '12:30:00.5' AS clock`,
  );
  const query = 'SELECT xs[0] + 0.01, s, m, length(b), hex(bs[0]), j, clock FROM t';
  t.deepEqual(await rowsOf(t, folder, query), [
    [
      '12345678901234567.90',
      { a: '-0.5', b: '1234567890123456.78' },
      { '0.10': '18446744073709551615' },
      2,
      '80',
      '{"n": 9007199254740993}',
      '12:30:00.5',
    ],
  ]);
  const input = 'SELECT xs[0] AS x, s.b AS y, hex(b) AS h FROM t';
  const { stdout } = await folder.transom(`verify ${TO_DUCKDB} --table t=t.parquet`, { input });
  t.regex(stdout, /agrees \(on your t/);
});

test('a column that cannot be read matters only where it is used', async (t) => {
  const folder = await writtenByDuckDb(
    t,
    `SELECT 7 AS id, INTERVAL 1 DAY AS span, [INTERVAL 1 DAY] AS spans, '\\xFF'::BLOB AS b, 'infinity'::DATE AS d`,
  );
  t.deepEqual(await rowsOf(t, folder, 'SELECT id FROM (SELECT * FROM t)'), [[7]]);
  const verify = `verify ${TO_DUCKDB} --table t=t.parquet`;
  const unused = await folder.transom(verify, { input: 'SELECT id FROM t' });
  t.regex(unused.stdout, /agrees \(on your t/);
  for (const input of [
    'SELECT * FROM t',
    'SELECT id FROM t WHERE span IS NULL',
    'SELECT d FROM t',
  ]) {
    for (const command of [RUN, verify]) {
      const { stdout, stderr, status } = await folder.transom(command, { input });
      t.regex(stdout + stderr, /unreadable-column/, `${command}: ${input}`);
      t.is(status, 1);
    }
  }
});

test('bytes fill a declared STRING only where they are text', async (t) => {
  const folder = await writtenByDuckDb(t, `SELECT 'ok'::BLOB AS good, '\\xFF'::BLOB AS bad`);
  folder.write('good.sql', 'CREATE TABLE t (good STRING)');
  folder.write('bad.sql', 'CREATE TABLE t (bad STRING)');
  t.deepEqual(await rowsOf(t, folder, 'SELECT good FROM t', '--schema good.sql'), [['ok']]);
  const { stderr } = await folder.transom(`${RUN} --schema bad.sql`, {
    input: 'SELECT bad FROM t',
  });
  t.regex(stderr, /X'ff'.* does not fit STRING/);
});
