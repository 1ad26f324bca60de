import test from 'ava';
import { flat, project } from './support/project.js';

const TO_POSTGRES = '--from databricks --to postgres';
const FILES = {
  'dump.sql': 'CREATE TABLE t (id integer, ts timestamp with time zone, wall timestamp);',
  'catalog.json': {
    nodes: {
      'model.shop.t': {
        metadata: { name: 't' },
        columns: { ts: { name: 'ts', type: 'timestamp with time zone', index: 1 } },
      },
    },
  },
};

function withSchema(t, input, rest = '', schema = 'dump.sql') {
  const command = `translate ${TO_POSTGRES} --schema ${schema} --schema-dialect postgres ${rest}`;
  return project(t, FILES).transom(command, { input });
}

test('the option goes before an override, and that before the configuration', async (t) => {
  const create = 'CREATE TABLE u (ts TIMESTAMP)';
  const { transom } = project(t, {
    'transom.config.json': { instants: 'zoned', overrides: [{ files: ['old/'], instants: 'utc' }] },
    'q.sql': create,
    'old/q.sql': create,
  });
  const type = async (rest) =>
    /ts (\w+)/.exec((await transom(`translate ${TO_POSTGRES} ${rest}`)).stdout)[1];
  t.is(await type('q.sql'), 'TIMESTAMPTZ');
  t.is(await type('old/q.sql'), 'TIMESTAMP');
  t.is(await type('old/q.sql --instants zoned'), 'TIMESTAMPTZ');
});

for (const command of ['translate', 'verify', 'check', 'explain']) {
  test(`${command} takes the option`, async (t) => {
    const { transom } = project(t, { 'q.sql': 'SELECT now() AS seen' });
    const { stdout, stderr } = await transom(
      `${command} q.sql --from spark --to sqlite --instants zoned`,
    );
    t.regex(stdout + stderr, /SQLite has no type that holds an instant/);
  });
}

test("the target's schema tells instants from zoneless times", async (t) => {
  const sql = 'SELECT hour(ts) AS a, hour(wall) AS b FROM t';
  const { stdout, stderr } = await withSchema(t, sql, '--instants zoned --time-zone Asia/Tokyo');
  t.is(
    flat(stdout),
    "SELECT EXTRACT(HOUR FROM ts AT TIME ZONE 'Asia/Tokyo') AS a, EXTRACT(HOUR FROM wall) AS b FROM t",
  );
  t.notRegex(stderr, /warning/);
});

for (const [sql, warns, schema] of [
  ['SELECT hour(ts) FROM t', true],
  ['SELECT hour(ts) FROM t', true, 'catalog.json'],
  ["SELECT id FROM (SELECT id, max(ts) AS m FROM t GROUP BY id) WHERE m > '2024-01-01'", true],
  ['SELECT ts FROM t UNION SELECT wall FROM t', true],
  ['INSERT INTO t (ts) VALUES (now())', true],
  ['UPDATE t SET ts = wall', true],
  ['SELECT a.ts, hour(a.wall) FROM t a JOIN t b ON a.ts < b.ts ORDER BY 1', false],
]) {
  test(`without the setting, ${schema ?? 'a dump'} ${warns ? 'warns' : 'is silent'}: ${sql}`, async (t) => {
    const { stderr } = await withSchema(t, sql, '', schema);
    t.is(/zoned-column[^]*--instants zoned/.test(stderr), warns, stderr);
  });
}
