import { once } from 'node:events';
import { createServer } from 'node:net';
import { DuckDBInstance } from '@duckdb/node-api';
import test from 'ava';
import { project } from '../cli/support/project.js';
import { PATIENCE } from './support.js';

const VERIFY = `verify --from databricks --schema t.sql --timeout ${PATIENCE} --rounds 10`;
const RANKS = 'SELECT v, rank() OVER (ORDER BY v) AS r FROM t';
const FILES = {
  't.sql': 'CREATE TABLE t (v INT)',
  'old/right.sql': RANKS,
  'old/sub/wrong.sql': RANKS,
  'new/right.sql': RANKS.replace('BY v', 'BY v NULLS FIRST'),
  'new/sub/wrong.sql': RANKS,
  't.csv': 'v,w\n5,a\n,b\n',
};

test('folders pair up, and a saved counterexample repeats the difference', async (t) => {
  const { transom, read, list } = project(t, FILES);
  const { status, stdout } = await transom(
    `${VERIFY} old --to duckdb --against new --table t=t.csv --save found`,
  );
  t.is(status, 1);
  t.regex(stdout, /old\/right.sql:1:1: agrees \(on your t\)/);
  t.regex(stdout, /wrong.sql:1:11: note\[null-order\]/);
  t.regex(stdout, /The translation gives\n.*\n.*\n +5 \| \*1\*\n +NULL \| \*2\*/);
  t.deepEqual(list('found'), ['sub/wrong.1.sql']);
  const connection = await (await DuckDBInstance.create()).connect();
  const repeated = await connection.runAndReadAll(read('found/sub/wrong.1.sql'));
  t.deepEqual(repeated.getRows(), [
    [5, 1n],
    [null, 2n],
  ]);
});

test('JSON holds the findings, and the status is 0 where all agree', async (t) => {
  const { transom } = project(t, FILES);
  const { status, stdout } = await transom(`${VERIFY} --to duckdb --format json`, { input: RANKS });
  t.is(status, 0);
  t.like(JSON.parse(stdout), {
    ok: true,
    summary: { agrees: 1, mismatch: 0 },
    files: [{ path: '<stdin>', findings: [{ status: 'agrees', datasets: { compared: 11 } }] }],
  });
});

test('a source with no translation fails the run', async (t) => {
  const { transom } = project(t, { ...FILES, 'old/more.sql': RANKS });
  const { status, stdout } = await transom(`${VERIFY} old/more.sql --to duckdb --against new`);
  t.is(status, 1);
  t.regex(stdout, /no-translation.*new\/more.sql/);
});

test('a target with no engine is pointed to --emit-check, which needs none', async (t) => {
  const { transom, read } = project(t, FILES);
  const refused = await transom(`${VERIFY} old/right.sql --to bigquery`);
  t.is(refused.status, 2);
  t.regex(refused.stderr, /no-engine[^]*--emit-check/);
  t.is((await transom(`${VERIFY} old/right.sql --to bigquery --emit-check checks`)).status, 0);
  t.regex(read('checks/right.1.sql'), /^WITH verify_t AS/m);
});

for (const to of ['postgres', 'mysql', 'trino']) {
  test(`a ${to} server that hangs up gets one line, with no password`, async (t) => {
    const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    t.teardown(() => server.close());
    await once(server, 'listening');
    const url = `${to}://me:s3cret@127.0.0.1:${server.address().port}/db`;
    const { transom } = project(t, FILES);
    const { status, stdout, stderr } = await transom(`${VERIFY} old --to ${to} --engine ${url}`);
    t.deepEqual([status, stdout], [2, '']);
    t.regex(stderr, /^transom: error\[engine-unreachable\]: .*127\.0\.0\.1.*\n$/);
    t.notRegex(stderr, /s3cret/);
  });
}

test('a URL that cannot be read is not repeated', async (t) => {
  const { transom } = project(t, FILES);
  const { status, stderr } = await transom(`${VERIFY} old --to postgres --engine pg:/me:s3cret`);
  t.is(status, 2);
  t.notRegex(stderr, /s3cret/);
});

test('a file that only the translation has is named', async (t) => {
  const { transom } = project(t, { ...FILES, 'new/purge.sql': 'DELETE FROM t' });
  const strays = async (source) =>
    (await transom(`${VERIFY} ${source} --to duckdb --against new`)).stderr.match(/.*no-source/g);
  t.deepEqual(await strays('old'), ['new/purge.sql: warning[no-source']);
  t.is(await strays('old/right.sql'), null);
});

test('a misspelt placeholder of the translation is named', async (t) => {
  const { transom } = project(t, {
    ...FILES,
    'a.sql': 'SELECT v FROM t WHERE v > ${least}',
    'b.sql': 'SELECT v FROM t WHERE v > ${lest}',
  });
  const { stdout, status } = await transom(`${VERIFY} a.sql --to duckdb --against b.sql`);
  t.regex(stdout, /b\.sql:1:27: warning\[unfilled-placeholder\]: \$\{lest\} has no value/);
  t.is(status, 1);
});

test('a declared type reaches other files through a name with a placeholder', async (t) => {
  const copy = 'CREATE TABLE ${db}.copy AS SELECT n FROM ${db}.raw';
  const { transom } = project(t, {
    't.sql': 'CREATE TABLE db.raw (n DECIMAL(10, 2))',
    'old/a.sql': copy,
    'new/a.sql': copy,
    'old/b.sql': 'SELECT sum(n) AS n FROM ${db}.copy',
    'new/b.sql': 'SELECT sum(CAST(n AS INT)) AS n FROM ${db}.copy',
  });
  const { stdout } = await transom(`${VERIFY} old --to duckdb --against new`);
  t.regex(stdout, /old\/b\.sql:1:1: mismatch/);
  t.notRegex(stdout, /inferred-schema/);
});
