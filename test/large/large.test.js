// Large scripts translate whole, stay in proportion, and keep their meaning.
import test from 'ava';
import { check } from '../../src/lint/index.js';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { LARGE_INPUTS, SCHEMA } from './inputs.js';

const OPTIONS = { from: 'databricks', schema: SCHEMA };
const ONE_ROW = "INSERT INTO t VALUES (1, 'a', TIMESTAMP '2024-01-01 00:10:00', 2);\n";

const lengthOf = (sql) => sql.replace(/\s+/g, ' ').length;
const errorsOf = (diagnostics) => diagnostics.filter(({ severity }) => severity === 'error');

/** By the definition of each script over that row: its number of rows, and their last value. */
const ANSWERS = {
  'terms joined by OR': () => [1, 1],
  'terms joined by +': (n) => [1, 2 * n],
  'terms joined by + and -': (n) => [1, 2 + 2 * n - 3 * Math.ceil(n / 3)],
  'terms joined by ||': (n) => [1, 'a'.repeat(n)],
  'items of IN': () => [1, 1],
  'arms of CASE': () => [1, 4],
  'UNION ALL branches': (n) => [n, n],
  'VALUES rows': (n) => [n, `row ${n - 1}`],
  'inserted rows': (n) => [n + 1, null, 'SELECT x FROM t'],
  'chained CTEs': (n) => [1, n + 2],
  'chained CTEs with QUALIFY': () => [1, 2],
  'window columns': () => [1, 2],
  'window columns that ignore NULLs': (n) => [1, n + 1],
  'window columns under QUALIFY': () => [1, null],
  'aggregates over a hopping window': (n) => [2, n + 1],
  'keys of GROUP BY and ORDER BY': () => [1, 1],
  joins: () => [1, 1],
  'levels of parentheses': () => [1, 2],
  'levels of calls': () => [1, 2],
  'levels of CASE': () => [1, 2],
  'levels of subqueries in FROM': (n) => [1, n + 2],
  'levels of subqueries in WHERE': () => [1, 1],
  comments: () => [1, 1],
  'statements on one line': (n) => [1, n - 1],
  'views that build on each other': () => [1, 2, 'SELECT x FROM v100'],
};

for (const { name, size, make } of LARGE_INPUTS) {
  test(`${size} ${name} are translated in proportion`, (t) => {
    const sql = make(size);
    t.deepEqual(errorsOf(check(sql, OPTIONS).findings), []);
    for (const to of ['duckdb', 'postgres']) {
      const translation = translate(sql, { ...OPTIONS, to });
      t.deepEqual(errorsOf(translation.diagnostics), [], to);
      t.true(lengthOf(translation.sql) < 8 * lengthOf(sql), to);
    }
  });

  // Only functions that nobody defined give these warnings, and those cannot run.
  if (name === 'warnings on one line') continue;

  test(`${size} ${name} give their rows once translated`, (t) => {
    const [count, last, query = ''] = ANSWERS[name](size);
    const { sql } = translate(make(size), { ...OPTIONS, to: 'databricks' });
    const { results, diagnostics } = run(`${ONE_ROW}${sql};\n${query}`, OPTIONS);
    t.deepEqual(errorsOf(diagnostics), []);
    const { rows } = results.at(-1);
    t.deepEqual([rows.length, rows.at(-1).at(-1)], [count, last]);
  });
}

test('a chain of mixed operators that is too long is refused where it stands', (t) => {
  const sql = `SELECT 1;\nSELECT x${' + x - id'.repeat(5000)} FROM t`;
  const { statements } = translate(sql, { ...OPTIONS, to: 'duckdb' });
  t.like(statements, [
    { status: 'exact' },
    { diagnostics: [{ code: 'nesting-too-deep', line: 2 }] },
  ]);
});
