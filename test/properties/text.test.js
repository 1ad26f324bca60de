// Text reaches the embedded engines as the same data. `npm run test:engines` does the others.
import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { translate } from '../../src/translate/index.js';
import { textChecks } from './text-checks.js';
import { awkwardTexts } from './texts.js';

const TEXTS = awkwardTexts(30);

const hasNul = (text) => text.includes('\0');
const isLong = (text) => Buffer.byteLength(text) > 63;

/** What an engine has no way to hold, in some places. Nothing else may be refused. */
const MAY_REFUSE = { duckdb: hasNul, sqlite: hasNul, postgres: (it) => hasNul(it) || isLong(it) };

for (const [to, open] of EMBEDDED_ENGINES) {
  let engine;
  test.after.always(`close ${to}`, () => engine?.close());

  for (const { title, check } of textChecks(to)) {
    test.serial(`${to}: ${title}`, async (t) => {
      engine ??= await open();
      // This driver cuts text off at a NUL, so a test of its own reads that as hex.
      const texts = TEXTS.filter(
        (it) => to !== 'sqlite' || !/string|argument/.test(title) || !hasNul(it),
      );
      for (const from of ['databricks', 'flink']) {
        const { faults, refused } = await check(texts, { from, to }, engine.query);
        t.deepEqual(faults, [], from);
        t.true(refused.every(MAY_REFUSE[to]), JSON.stringify(refused));
      }
    });
  }
}

test('a NUL in a string reaches SQLite', async (t) => {
  const engine = await EMBEDDED_ENGINES.get('sqlite')();
  t.teardown(() => engine.close());
  const { sql } = translate(String.raw`SELECT 'a\0b' AS x`, { from: 'databricks', to: 'sqlite' });
  t.deepEqual((await engine.query(`SELECT hex(x) FROM (${sql})`)).rows, [['610062']]);
});

test('a name that the target cannot hold is refused at its statement', (t) => {
  for (const name of ['``', '`a\0b`', 'n'.repeat(64)]) {
    const sql = `SELECT 1;\nSELECT 2 AS ${name}`;
    t.like(translate(sql, { from: 'databricks', to: 'postgres' }).statements, [
      { status: 'exact' },
      { diagnostics: [{ code: 'not-on-target', line: 2 }] },
    ]);
  }
});

test('a function that is kept as written has its name in the quotes of the target', (t) => {
  const sql = 'SELECT `my-catalog`.s.`a"b`(1), `sum 2`(DISTINCT 2)';
  t.is(
    translate(sql, { from: 'databricks', to: 'postgres' }).sql,
    'SELECT "my-catalog".s."a""b"(1), "sum 2"(DISTINCT 2)\n',
  );
  const functions = { 'my-catalog.s.a"b': { name: 'ab' } };
  t.regex(translate(sql, { from: 'databricks', to: 'postgres', functions }).sql, /^SELECT ab\(1\)/);
});
