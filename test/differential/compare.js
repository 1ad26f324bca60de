// Runs one random query in the interpreter and, translated, on an embedded engine.
import fc from 'fast-check';
import { difference } from '../../golden/support/compare.js';
import { insertStatement, schemaOf } from '../../golden/support/tables.js';
import { toExpected } from '../../golden/support/values.js';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { windowQuery } from './queries.js';
import { eventRows, EVENTS } from './tables.js';

const SCHEMAS = { databricks: schemaOf('databricks'), flink: schemaOf('flink') };

/** A table with the queries to run on it. Sharing a table saves loading one for each query. */
export const trial = fc.record({
  rows: eventRows,
  queries: fc.array(windowQuery, { minLength: 1, maxLength: 9, size: 'max' }),
});

export async function load(engine, target, rows) {
  await engine.query('DELETE FROM events');
  if (rows.length === 0) return;
  await engine.query(insertStatement({ ...EVENTS, rows }, { timesAsText: target === 'sqlite' }));
}

function interpret({ from, sql }, rows) {
  const tables = { events: { columns: EVENTS.columns.map(({ name }) => name), rows } };
  const { results, diagnostics } = run(sql, { from, schema: SCHEMAS[from], tables });
  if (results.length === 0) throw new Error(`${sql}\n${diagnostics.map((it) => it.message)}`);
  // The interpreter's JSON spells times and decimals as text, which must not be compared verbatim.
  return { ...toExpected(results[0], { ordered: false }), text: [] };
}

/** What is wrong with the target's result over the loaded rows, or undefined. */
export async function fault(engine, target, query, rows) {
  const { from, sql } = query;
  const expected = interpret(query, rows);
  const translation = translate(sql, { from, to: target, schema: SCHEMAS[from] });
  if (translation.status !== 'exact') {
    return `${translation.status}: ${translation.diagnostics.map(({ message }) => message)}`;
  }
  try {
    return difference(expected, await engine.query(translation.sql));
  } catch (error) {
    return `the engine failed: ${error.message}`;
  }
}
