import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { findDialect } from '../../src/document/read-source.js';
import { BIGINT, BOOLEAN, DATE, DOUBLE, STRING, TIMESTAMP } from '../../src/ir/types.js';
import { openEngine } from '../../src/verify/index.js';
import { SqlWriter } from '../../src/verify/sql/writer.js';

const COLUMNS = [
  [BOOLEAN, [true, false, null, true]],
  [BIGINT, [0, -(2n ** 63n), 2n ** 63n - 1n, null]],
  [{ kind: 'decimal', precision: 38, scale: 2 }, [1, -5, 10n ** 38n - 1n, null]],
  [DOUBLE, [0.1, -2.5e-300, 1e300, null]],
  [STRING, ['', 'NULL', " it's \\ \u00e9\u{1f600}\n", null]],
  [DATE, [0, -719162, 2932896, null]],
  [TIMESTAMP, [0, -1, 1711929599999999, null]],
];

test('DuckDB holds the same rows from its appender as from an INSERT', async (t) => {
  const writer = new SqlWriter(findDialect(TARGETS, 'duckdb'), { quotedNames: new Set() });
  const table = writer.table('odd', {
    columns: COLUMNS.map(([type], index) => ({ name: `c${index}`, type })),
    data: COLUMNS.map(([, values]) => values),
    rowCount: 4,
  });
  t.is(table.texts.length, 4);
  const engine = await openEngine('duckdb');
  t.teardown(() => engine.close());
  const rowsOf = async (one) => {
    const job = { tables: [one], sql: `SELECT * FROM ${one.name}`, maxRows: 10, seconds: 10 };
    return (await engine.run(job)).rows;
  };
  const inserted = await rowsOf({ ...table, name: 'other', texts: undefined });
  t.is(inserted.length, 4);
  t.deepEqual(await rowsOf(table), inserted);
});

test('a write on DuckDB sees nothing of the jobs before it, not even of one that failed', async (t) => {
  const engine = await openEngine('duckdb');
  t.teardown(() => engine.close());
  const read = { kind: 'query', sql: 'SELECT n FROM t ORDER BY n' };
  const after = async (rows, ...steps) => {
    const tables = [{ name: 't', columns: ['n INT NOT NULL PRIMARY KEY'], rows }];
    const [result] = await engine.runSteps({ tables, steps, maxRows: 10, seconds: 10 });
    return result.rows.flat();
  };
  const add = { kind: 'change', sql: 'INSERT INTO t SELECT min(n) + 1 FROM t' };
  t.deepEqual(await after(['(1)'], add, read), ['1', '2']);
  t.deepEqual(await after(['(1)'], add, read), ['1', '2']);
  await t.throwsAsync(after(['(1)', '(2)'], add, read), { message: /Constraint/ });
  t.deepEqual(await after(['(5)'], add, read), ['5', '6']);
  const other = { kind: 'definition', sql: 'CREATE TABLE u (n INT)', names: ['u'] };
  t.deepEqual(await after(['(5)'], other, read), ['5']);
  t.deepEqual(await after(['(5)'], other, read), ['5']);
});
