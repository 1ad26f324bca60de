// Functions that neither side can run.
import test from 'ava';
import { openEngine } from '../../src/verify/index.js';
import { checker } from './support.js';

const schema =
  'CREATE TABLE t (id INT NOT NULL, a STRING, b STRING, n INT, x DOUBLE, ts TIMESTAMP, d DATE, ok BOOLEAN)';
const options = { schema, rounds: 12 };
const checks = Object.fromEntries(
  ['duckdb', 'postgres', 'sqlite'].map((to) => [to, checker(test, to, options)]),
);
const check = checks.duckdb;
const CREATE = "CREATE TEMPORARY FUNCTION f AS 'org.example.F';\n";

const EVERYWHERE = [
  ['SELECT id, f() + 1 AS got FROM t', 'INT'],
  ['SELECT f(a, n, x, ts, d, ok, NULL) AS got FROM t', 'STRING'],
  ['SELECT id FROM t WHERE f(a) AND NOT f(b)', 'BOOLEAN'],
  ["SELECT id FROM t WHERE f(f(a)) = 'a rare word'", 'STRING'],
  ['SELECT id FROM t WHERE f(a) > 100000', 'INT'],
  ['SELECT f(n) * 1.5 AS got, count(*) AS c FROM t GROUP BY f(n)', 'DOUBLE'],
  ["SELECT id FROM t WHERE f(a) = DATE '2001-02-03'", 'DATE'],
  ['SELECT a, f(n, b) + 1 AS got FROM t GROUP BY a', 'INT'],
  ['SELECT f(DISTINCT n) FILTER (WHERE ok) AS got FROM t', 'STRING'],
  ['SELECT id, f(n) OVER (PARTITION BY a ORDER BY id) AS got FROM t', 'STRING'],
];
const NESTED = [
  ["SELECT f(a)['city'] AS got FROM t WHERE f(a)['country'] = 'NZ'", 'MAP<STRING, STRING>'],
  ["SELECT f(a).host AS got FROM t WHERE f(a).kind = 'web'", 'STRUCT<kind: STRING, host: STRING>'],
  ["SELECT id FROM t WHERE array_contains(f(a), 'tag')", 'ARRAY<STRING>'],
  ["SELECT f(array(a, b), map('k', n), struct(x, d)) AS got FROM t", 'STRING'],
];
const TABLES = [
  ['SELECT id, p FROM t LATERAL VIEW f(a) r AS p, q WHERE q > 3', 'rows of (p STRING, q INT)'],
  ['SELECT id, p FROM t LATERAL VIEW OUTER f(a) r AS p', 'rows of (p STRING)'],
  ['SELECT r.p + 1 AS got FROM t, LATERAL f(a, 3) r', 'rows of (p INT)'],
];

for (const [to, cases] of [
  ['duckdb', [...EVERYWHERE, ...NESTED, ...TABLES]],
  ['postgres', [...EVERYWHERE, ...NESTED, ...TABLES]],
  ['sqlite', EVERYWHERE],
]) {
  for (const [source, type] of cases) {
    test.serial(`${to}: ${source}`, async (t) => {
      const { status, diagnostics, assumptions } = await checks[to](CREATE + source);
      t.deepEqual([status, diagnostics.map((it) => it.message)], ['agrees', []]);
      t.like(assumptions, [{ kind: 'function', name: 'f' }]);
      t.is(assumptions[0].value.replace(/, made from.*/, ''), type);
    });
  }
}

test.serial("Flink's LATERAL TABLE has a stand-in", async (t) => {
  const source = 'SELECT id, w FROM t, LATERAL TABLE(f(a)) AS r(w)';
  t.is((await check(CREATE + source, { from: 'flink' })).status, 'agrees');
});

for (const [source, right, ...wrong] of [
  [
    'SELECT f(a, b) AS got FROM t',
    'F(t.a, (b))',
    'f(b, a)',
    'f(a)',
    'f(a, b, n)',
    "f(a, b || 'x')",
  ],
  ['SELECT id FROM t WHERE f(n, x)', 'f(n + 0, x)', 'f(n + 1, x)', 'f(n, -x)', 'NOT f(n, x)'],
  ['SELECT a, f(n) AS got FROM t GROUP BY a', 'f(t.n)', 'f(id)', 'f(DISTINCT n)'],
  ['SELECT p FROM t, LATERAL f(a, b) AS r (p)', 'f(t.a, t.b)', 'f(b, a)'],
]) {
  test.serial(`--against catches other arguments in ${source}`, async (t) => {
    const statusWith = async (call) => {
      const against = source.replace(/f\(.*?\)/, call);
      return (await check(CREATE + source, { against, rounds: 40 })).status;
    };
    t.is(await statusWith(right), 'agrees');
    for (const call of wrong) t.is(await statusWith(call), 'mismatch', call);
  });
}

test.serial('a translation may call it by the name in the configuration', async (t) => {
  const [source, against] = ['f', 'app.g'].map((name) => `SELECT ${name}(a) AS got FROM t`);
  const functions = { f: { name: 'app.g' } };
  t.like(await check(source, { functions }), { status: 'agrees', codes: [] });
  t.like(await check(source, { against, functions }), { status: 'agrees', codes: [] });
  t.like(await check(source, { against }), { status: 'engine-error' });
});

test.serial('a function that may be a built-in never agrees without a warning', async (t) => {
  for (const [name, words] of [
    ['xxhash64', /is a built-in function with no translation/],
    ['brand_new_builtin', /may be a built-in function/],
  ]) {
    const { status, diagnostics } = await check(`SELECT ${name}(a) AS got FROM t`);
    t.like({ status, diagnostics }, { status: 'agrees', diagnostics: [{ severity: 'warning' }] });
    t.regex(diagnostics[0].message, words);
    t.regex(diagnostics[0].message, /only assumed that DuckDB has/);
  }
});

test.serial('an emitted check runs where the function does not exist', async (t) => {
  const source = `${CREATE}SELECT id, f(a, b) AS got FROM t`;
  const engine = await openEngine('duckdb');
  t.teardown(() => engine.close());
  const differences = async (against) => {
    const { check: sql } = await check(source, { emitCheck: true, against });
    return (await engine.run({ tables: [], sql, maxRows: 99, seconds: 10 })).rows.length;
  };
  t.is(await differences(undefined), 0);
  t.true((await differences('SELECT id, f(b, a) AS got FROM t')) > 0);
});

test.serial('a write has stand-ins too', async (t) => {
  const source = 'UPDATE t SET a = f(b, a) WHERE n > 0';
  t.is((await check(CREATE + source)).status, 'agrees');
  const against = source.replace('b, a', 'a, b');
  t.is((await check(CREATE + source, { against })).status, 'mismatch');
});

test.serial('a translation that does not call the function is told so', async (t) => {
  const against = 'SELECT a AS got FROM t';
  const lost = await check(`${CREATE}SELECT f(a) AS got FROM t`, { against });
  t.deepEqual([lost.status, lost.codes.includes('function-not-called')], ['mismatch', true]);
  const builtIn = await check('SELECT hash(a) AS got FROM t', { against });
  t.like(builtIn, { status: 'not-checked', codes: ['not-runnable'] });
});

test.serial('rows get through a filter on a call with fixed arguments', async (t) => {
  for (const condition of ["f('admins')", "NOT f('admins')"]) {
    t.is((await check(`${CREATE}SELECT id FROM t WHERE ${condition}`)).status, 'agrees');
  }
});

test.serial("the target's own function of a built-in's name is left as it is", async (t) => {
  const source =
    "SELECT decode(unhex('41'), 'utf8') AS p, CAST(unhex(hex(a)) AS STRING) AS q FROM t";
  t.is((await check(source)).status, 'agrees');
});
