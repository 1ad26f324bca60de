import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { translate } from '../../src/translate/index.js';

const WITH_NUL = String.raw`SELECT length('a\u0000b') AS n`;

test('a NUL reaches DuckDB as data', async (t) => {
  const engine = await EMBEDDED_ENGINES.get('duckdb')();
  t.teardown(() => engine.close());
  const { rows } = await engine.query(
    translate(WITH_NUL, { from: 'databricks', to: 'duckdb' }).sql,
  );
  t.is(rows[0][0].spelling, '3');
});

test('a NUL is refused for PostgreSQL, whose text cannot hold one', (t) => {
  const translation = translate(WITH_NUL, { from: 'databricks', to: 'postgres' });
  t.like(translation, { status: 'refused', diagnostics: [{ code: 'not-on-target' }] });
});
