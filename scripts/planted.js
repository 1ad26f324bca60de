// Measures how many of the planted mistakes verify catches with its default settings, and whether any
// equivalent rewrite draws an alarm. See docs/verify-strength.md.
import { parseArgs } from 'node:util';
import { openEngine, verify } from '../src/verify/index.js';
import { casesIn, SCHEMA } from '../test/verify/planted/cases.js';
import { openProver } from '../test/verify/planted/proof.js';

const GOAL = 0.98;

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: 'string', default: '0' },
    /** A pattern for the names of the variants to try. */
    match: { type: 'string', default: '' },
    /** Tries one variant in so many. */
    every: { type: 'string', default: '1' },
    /** `mistakes` or `rewrites`. */
    only: { type: 'string' },
  },
});
const cases = casesIn(
  ...(files.length > 0 ? files : ['queries', 'writes', 'later', 'migrations', 'reports']),
);

function chosen(kind, seed = 0) {
  if (options.only && options.only !== kind) return [];
  return cases
    .flatMap((it) => it[kind].map((variant) => ({ ...variant, of: it })))
    .filter(({ name }) => new RegExp(options.match).test(name))
    .filter((_, index) => (index + seed) % Number(options.every) === 0);
}

const engine = await openEngine('duckdb');
const differ = await openProver();

async function measure(seed) {
  /** How many of the variants end as they should. */
  async function count(variants, isRight) {
    let right = 0;
    for (const { name, sql, of } of variants) {
      const settings = { from: 'databricks', to: 'duckdb', schema: SCHEMA, timeout: 120 };
      const { ok, findings } = await verify(of.source, { ...settings, against: sql, seed, engine });
      const { status, diagnostics, counterexample } = findings.at(-1);
      const isProved =
        status === 'mismatch' && !!counterexample && (await differ(of.right, sql, counterexample));
      if (isRight({ ok, isProved })) right++;
      else console.log(`  ${status}: ${name} ${ok ? '' : (diagnostics[0]?.message ?? '')}`);
    }
    return right;
  }
  const [mistakes, rewrites] = [chosen('mistakes', seed), chosen('rewrites', seed)];
  const start = performance.now();
  const caught = await count(mistakes, ({ isProved }) => isProved);
  const passed = await count(rewrites, ({ ok }) => ok);
  const seconds = Math.round((performance.now() - start) / 1000);
  console.log(
    `seed ${seed}: caught ${caught} of ${mistakes.length} mistakes, ` +
      `passed ${passed} of ${rewrites.length} rewrites, in ${seconds} s`,
  );
  return caught >= GOAL * mistakes.length && passed === rewrites.length;
}

for (const seed of options.seeds.split(',')) {
  if (!(await measure(Number(seed)))) process.exitCode = 1;
}
await engine.close();
