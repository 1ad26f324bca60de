// Times transom's output beside hand-written SQL, on DuckDB and PostgreSQL, at two table sizes.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { soleStatement } from '../../golden/support/statement.js';
import { translate } from '../../src/translate/index.js';
import { withServer } from '../engines/servers.js';
import { median } from './figures.js';
import { CASES, SCHEMA } from './scaling-cases.js';

const SIZES = [100_000, 1_000_000];
const MOST_TIMES_HAND_WRITTEN = 1.2;
const MOST_GROWTH = 15;
const LEAST_ROUNDS = 5;
const LEAST_MILLISECONDS = 1500;

/** Each calls `use` with a function from SQL to its rows. */
const ENGINES = {
  async duckdb(use) {
    const engine = await EMBEDDED_ENGINES.get('duckdb')();
    await use(async (sql) => (await engine.query(sql)).rows).finally(() => engine.close());
  },
  postgres: (use) =>
    withServer('postgres', async ({ query }) => {
      // Both sizes should sort in memory, and neither should pay for compiling.
      await query("SET work_mem = '256MB'");
      await query('SET jit = off');
      await use(query);
    }),
};

/** Ten rows a second from 1,000 users, out of order, with three amounts in ten NULL. */
async function fill(query, rows) {
  const mixed = (factor, modulus) => `(n * n % 1000003 * ${factor} % ${modulus})`;
  await query('DROP TABLE IF EXISTS events');
  await query(`
    CREATE TABLE events AS
    SELECT n AS id, 'user' || ${mixed(7919, 1000)} AS usr,
      TIMESTAMP '2024-01-01' + (n * 100 + ${mixed(31, 60_000)}) * INTERVAL '1 millisecond' AS ts,
      CAST(CASE WHEN ${mixed(17, 97)} >= 29 THEN ${mixed(13, 499)} END AS INTEGER) AS amount
    FROM generate_series(CAST(1 AS BIGINT), ${rows}) AS numbers (n)`);
  await query('ANALYZE events');
}

/** The median time of each query. They take turns, so that a busy moment costs them all alike. */
async function race(query, queries) {
  const summaries = queries.map((sql) => `SELECT count(*), sum(x) FROM (${sql}) AS result`);
  const answers = new Set();
  for (const sql of summaries) answers.add(String((await query(sql))[0].map(spell)));
  if (answers.size > 1) throw new Error(`The queries disagree: ${[...answers].join(' and ')}`);
  const times = queries.map(() => []);
  const began = performance.now();
  while (times[0].length < LEAST_ROUNDS || performance.now() - began < LEAST_MILLISECONDS) {
    for (const [index, sql] of summaries.entries()) {
      const start = performance.now();
      await query(sql);
      times[index].push(performance.now() - start);
    }
  }
  return times.map(median);
}

function spell(value) {
  return value?.spelling ?? value;
}

async function measure(target, cases) {
  const figures = new Map(cases.map(({ name }) => [name, []]));
  await ENGINES[target](async (query) => {
    for (const rows of SIZES) {
      await fill(query, rows);
      for (const { name, from, sql, byHand } of cases) {
        const translated = soleStatement(translate(sql, { from, to: target, schema: SCHEMA }).sql);
        const [ours, ...theirs] = await race(query, [translated, ...byHand[target]]);
        figures.get(name).push({ ours, ratio: ours / Math.min(...theirs) });
      }
    }
  });
  return figures;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' } },
});
const cases = CASES.filter(({ name }) => new RegExp(values.only).test(name));

console.log(`${cpus().length} cores, ${cpus()[0].model}\n`);
console.log(
  '| Engine | Query | 100,000 rows | To hand-written | 1,000,000 rows | To hand-written | Growth |',
);
console.log('| --- | --- | --: | --: | --: | --: | --: |');
for (const target of positionals.length > 0 ? positionals : Object.keys(ENGINES)) {
  for (const [name, [small, large]] of await measure(target, cases)) {
    const growth = large.ours / small.ours;
    const cells = [small, large].flatMap(({ ours, ratio }) => [
      `${ours.toFixed(1)} ms`,
      ratio.toFixed(2),
    ]);
    const misses =
      Math.max(small.ratio, large.ratio) > MOST_TIMES_HAND_WRITTEN || growth > MOST_GROWTH;
    console.log(
      `| ${[target, name, ...cells, growth.toFixed(1)].join(' | ')} |${misses ? ' MISSED' : ''}`,
    );
    if (misses) process.exitCode = 1;
  }
}
