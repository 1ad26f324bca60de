import test from 'ava';
import { Progress } from '../../src/cli/output/progress.js';
import { openEngine } from '../../src/verify/index.js';
import { PATIENCE } from './support.js';

const LIMITS = { maxRows: 10_000, seconds: PATIENCE };
const table = (name, values, type = 'INT') => ({
  name,
  columns: [`v ${type}`],
  rows: values.map((value) => `(${value})`),
});

async function runner(t, name) {
  const engine = await openEngine(name);
  t.teardown(() => engine.close());
  return async (sql, ...tables) => (await engine.run({ tables, sql, ...LIMITS })).rows.flat();
}

const TABLE_COUNTS = new Map([
  ['duckdb', 'SELECT count(*) FROM duckdb_tables()'],
  ['sqlite', 'SELECT count(*) FROM sqlite_schema'],
]);

for (const [name, counting] of TABLE_COUNTS) {
  test(`${name}: the tables of earlier files do not pile up`, async (t) => {
    const run = await runner(t, name);
    for (let file = 0; file < 60; file++) await run('SELECT 1', table(`t${file}`, [file]));
    t.deepEqual(await run(counting), ['32']);
    t.deepEqual(await run('SELECT v FROM t0', table('t0', [0])), ['0']);
  });

  test(`${name}: a table is loaded again once its namesake in another case is dropped`, async (t) => {
    const run = await runner(t, name);
    await run('SELECT 1', table('"T"', [1]));
    for (let file = 0; file < 40; file++) {
      t.deepEqual(await run('SELECT v FROM t', table('t', [2]), table(`u${file}`, [])), ['2']);
    }
  });
}

test('a query that DuckDB has planned sees new rows, and a table that is made anew', async (t) => {
  const run = await runner(t, 'duckdb');
  const sql = 'SELECT v FROM t WHERE v > 5 OR v IS NULL ORDER BY v';
  t.deepEqual(await run(sql, table('t', [])), []);
  t.deepEqual(await run(sql, table('t', [1])), []);
  t.deepEqual(await run(sql, table('t', [100_000, 'NULL'])), ['100000', null]);
  t.deepEqual(await run(sql, table('t', [5.5], 'DOUBLE')), ['5.5']);
  t.deepEqual(await run(sql, table('t', Array(3000).fill(1), 'DOUBLE')), []);
  t.deepEqual(await run(sql, table('t', [7], 'DOUBLE')), ['7']);
});

test.serial('with no terminal, progress is a whole line every ten seconds', (t) => {
  const { stderr } = process;
  const { write, isTTY } = stderr;
  const written = [];
  let clock = 0;
  performance.now = () => clock;
  Object.assign(stderr, { isTTY: false, write: (text) => written.push(text) });
  t.teardown(() => {
    delete performance.now;
    Object.assign(stderr, { write, isTTY });
  });
  const progress = new Progress();
  for (let done = 0; done < 25; done++, clock += 1000) {
    progress.report('Verifying', done, 25, `now ${done}.sql`);
    progress.clear();
  }
  t.deepEqual(written, [
    'Verifying: 10 of 25 files, now 10.sql\n',
    'Verifying: 20 of 25 files, now 20.sql\n',
  ]);
});
