import { openEngine, verify } from '../../src/verify/index.js';

export const SCHEMA = `
  CREATE TABLE events (
    id INT NOT NULL, usr STRING, kind STRING, ts TIMESTAMP, amount INT,
    price DECIMAL(10, 2), score DOUBLE, d DATE, ok BOOLEAN
  );
  CREATE TABLE users (usr STRING, region STRING, joined DATE);`;

/** Long enough that a busy machine never reaches it. */
export const PATIENCE = 120;

/**
 * Gives `check(source, options)`, which verifies and gives the last finding with the codes of its
 * diagnostics, and `check.run(sql)`, which runs a query on the engine.
 */
export function checkOn(defaults) {
  async function check(source, options) {
    const usual = { from: 'databricks', schema: SCHEMA, timeout: PATIENCE };
    const verification = await verify(source, { ...usual, ...defaults, ...options });
    const finding = verification.findings.at(-1);
    const all = [...verification.diagnostics, ...(finding?.diagnostics ?? [])];
    return { ...verification, ...finding, codes: all.map(({ code }) => code) };
  }
  check.run = (sql) => defaults.engine.run({ tables: [], sql, maxRows: 1000, seconds: PATIENCE });
  return check;
}

/** A `check` on one engine that the file's tests share. It takes one job at a time. */
export function checker(test, to, options) {
  const defaults = { to, ...options };
  test.before(async () => {
    defaults.engine = await openEngine(to);
  });
  test.after.always(() => defaults.engine?.close());
  return checkOn(defaults);
}

export function inputRows({ counterexample }) {
  return counterexample?.tables.reduce((total, { rows }) => total + rows.length, 0) ?? 0;
}
