import { describeType } from '../../../src/ir/types.js';
import { catalogOf, lowerSource, parseSource } from '../../../src/document/read-source.js';
import { run } from '../../../src/run/index.js';

const SCHEMA = `CREATE TABLE events (
  id INT NOT NULL, usr STRING, ts TIMESTAMP(3), amount INT, big BIGINT, price DECIMAL(10, 2),
  score DOUBLE, ratio FLOAT, d DATE, ok BOOLEAN, xs ARRAY<INT>
)`;

const catalogs = new Map([
  ['databricks', catalogOf({ from: 'databricks', schema: SCHEMA.replace('(3)', '') })],
  ['flink', catalogOf({ from: 'flink', schema: SCHEMA })],
]);

/** Lowers one select item. The table `events` is declared, and any other is not. */
export function lower(from, written, { table = 'events', ...options } = {}) {
  const text = `SELECT ${written} FROM ${table}`;
  const script = parseSource(text, from);
  const [{ statement, diagnostics }] = lowerSource(script, catalogs.get(from), {
    from,
    ...options,
  });
  const expression = statement?.query.items[0].expression;
  return {
    expression,
    type: expression && describeType(expression.type),
    diagnostics,
    /** Each diagnostic as its code and the text that it points at. */
    findings: diagnostics.map(({ code, span }) => [code, text.slice(span.start, span.end)]),
  };
}

/** The values of a select list that reads no table. */
export function evaluate(from, written, options = {}) {
  const { results, diagnostics } = run(`SELECT ${written}`, { from, ...options });
  if (results.length === 0) throw new Error(diagnostics[0].message);
  return results[0].rows[0];
}
