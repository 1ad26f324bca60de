import test from 'ava';
import { verify } from '../../src/verify/index.js';
import { casesIn, SCHEMA } from './planted/cases.js';
import { checker } from './support.js';

const check = checker(test, 'duckdb');
const survivorsOf = ({ mutants }) => mutants.survivors.map(({ mistake }) => mistake);
const CASES = casesIn('queries', 'writes');
const asked = (source, options) => check(source, { schema: SCHEMA, ...options });

test.serial(
  'catches <= for < at the end of a quarter, behind two joins and a HAVING, on ten seeds',
  async (t) => {
    const [{ source, right }] = CASES;
    const against = right.replace("ts < TIMESTAMP '2024-04-01", "ts <= TIMESTAMP '2024-04-01");
    t.not(against, right);
    for (let seed = 0; seed < 10; seed++) {
      const { status, codes } = await asked(source, { against, seed });
      t.deepEqual([status, codes], ['mismatch', ['mismatch', 'boundary']], `seed ${seed}`);
    }
  },
);

// scripts/planted.js runs them all.
for (const [kind, step, status] of [
  ['mistakes', 40, 'mismatch'],
  ['rewrites', 25, 'agrees'],
]) {
  const all = CASES.flatMap((it) => it[kind].map((variant) => ({ ...variant, source: it.source })));
  for (const { name, source, sql } of all.filter((_, index) => index % step === step - 1)) {
    test.serial(`${status}: ${name}`, async (t) => {
      t.is((await asked(source, { against: sql })).status, status);
    });
  }
}

for (const [name, wrong] of [
  ['sessions that reach the checkout', 'device for lower(device)'],
  ['customers who went quiet', 'count(DISTINCT CAST(ts AS DATE)) for'],
  ['customers who went quiet', 'WHERE customer_id NOT IN'],
  ['referrers and their first plans', ") x WHERE plan <> 'trial'"],
]) {
  test.serial(`catches ${wrong} in ${name}`, async (t) => {
    const { source, mistakes } = casesIn('migrations').find((it) => it.name === name);
    const { sql } = mistakes.find((it) => it.name.includes(`: ${wrong}`));
    t.is((await asked(source, { against: sql })).status, 'mismatch');
  });
}

test.serial('tells every mutant of a plain filter apart', async (t) => {
  const { mutants } = await check("SELECT id FROM events WHERE amount < 10 AND kind IN ('a', 'b')");
  t.true(mutants.tried > 8);
  t.deepEqual(mutants, {
    tried: mutants.tried,
    toldApart: mutants.tried,
    untried: 0,
    survivors: [],
  });
});

test.serial('locates a mutant that no data can tell apart', async (t) => {
  const found = await check('SELECT id FROM events\nWHERE amount < 10\n  AND amount <= 500');
  const lines = new Set(found.mutants.survivors.map(({ line, column }) => `${line}:${column}`));
  t.true(lines.has('3:7'));
  t.true(survivorsOf(found).includes('boundary'));
  t.is(found.mutants.toldApart + found.mutants.survivors.length, found.mutants.tried);
});

test.serial("says what the user's own rows cannot show", async (t) => {
  const on = (...amounts) =>
    check('SELECT amount FROM t WHERE amount < 10', {
      schema: 'CREATE TABLE t (amount INT)',
      tables: { t: { columns: ['amount'], rows: amounts.map((amount) => [amount]) } },
    });
  t.true(survivorsOf(await on(1, 20)).includes('boundary'));
  t.false(survivorsOf(await on(1, 10, 20)).includes('boundary'));
});

test.serial('does not count an order of ties as telling apart', async (t) => {
  const source = 'SELECT v, row_number() OVER (ORDER BY k) AS n FROM t';
  const on = (...rows) =>
    check(source, {
      schema: 'CREATE TABLE t (k INT NOT NULL, v STRING)',
      tables: { t: { columns: ['k', 'v'], rows } },
    });
  t.true(survivorsOf(await on([1, 'a'], [1, 'b'])).includes('sort-direction'));
  t.false(survivorsOf(await on([1, 'a'], [2, 'b'])).includes('sort-direction'));
});

test.serial('does not count random numbers as telling apart', async (t) => {
  const found = await check('SELECT id, rand() + 5 AS r FROM events', { rounds: 12 });
  t.is(found.status, 'unspecified');
  t.true(survivorsOf(found).includes('other-function'));
});

test.serial('leaves out mutants that are plainly the same query', async (t) => {
  const found = await check(`
    WITH unread AS (SELECT 1 FROM events WHERE amount > 3),
    ranked AS (
      SELECT id, price * 2 AS unused, row_number() OVER (ORDER BY id) AS n FROM events
      WHERE usr IN (SELECT DISTINCT usr FROM users))
    SELECT id FROM ranked WHERE n = 1`);
  t.deepEqual(
    found.mutants.survivors.filter(({ line }) => line === 2 || line === 6),
    [],
  );
  t.false(
    survivorsOf(found).some((it) => ['duplicates', 'null-order', 'dropped-function'].includes(it)),
  );
});

test.serial('a number of rounds is the number of datasets, beside the empty one', async (t) => {
  const { datasets } = await asked(CASES[1].source, { rounds: 10 });
  t.is(datasets.compared, 11);
});

test.serial('a seed gives the same result each time', async (t) => {
  const run = async () => (await asked(CASES[2].source, { seed: 7, rounds: 12 })).findings;
  t.deepEqual(await run(), await run());
});

test.serial('a large query has a sample of its mutants tried', async (t) => {
  const items = Array.from({ length: 150 }, (_, at) => `amount + ${at} < price AS c${at}`);
  const { mutants } = await check(`SELECT ${items.join(', ')} FROM events`, { rounds: 8 });
  t.true(mutants.tried > 0 && mutants.untried > mutants.tried);
});

test.serial('an emitted check holds a row on the boundary', async (t) => {
  const [{ source, right }] = CASES;
  const against = right.replace("ts < TIMESTAMP '2024-04-01", "ts <= TIMESTAMP '2024-04-01");
  const options = { from: 'databricks', to: 'duckdb', schema: SCHEMA, emitCheck: true };
  const [finding] = (await verify(source, { ...options, against })).findings;
  t.true(finding.mutants.toldApart > finding.mutants.tried / 2);
  t.true((await check.run(finding.check)).rows.length > 0);
});
