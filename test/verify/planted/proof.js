// Proves that a planted mistake is one, without the interpreter: the right text and the wrong one both
// run on DuckDB over the tables of a counterexample, and must give different rows.
import { DuckDBInstance } from '@duckdb/node-api';
import { SCHEMA } from './cases.js';

const quoted = (cell) => (cell === null ? 'NULL' : `'${cell.replaceAll("'", "''")}'`);

function inserts({ tables }) {
  return tables.flatMap(({ name, columns, rows }) => {
    const names = columns.map((column) => `"${column.name}"`);
    return rows.map((row) => `INSERT INTO ${name} (${names}) VALUES (${row.map(quoted)});`);
  });
}

/** Gives `differ(right, wrong, counterexample)`. */
export async function openProver() {
  const connection = await (await DuckDBInstance.create(':memory:')).connect();
  // A counterexample leaves out the columns that neither side reads.
  await connection.run(SCHEMA.replaceAll(' NOT NULL', ''));

  async function rowsOf(sql, counterexample) {
    const written = /(?:INTO|UPDATE|DELETE FROM) (\w+)/.exec(sql)?.[1];
    await connection.run(['BEGIN;', ...inserts(counterexample)].join('\n'));
    try {
      const result = await connection.runAndReadAll(written ? `${sql}; FROM ${written}` : sql);
      const rows = result
        .getRows()
        .map((row) => JSON.stringify(row.map((it) => (it === null ? it : `${it}`))));
      return (/^ORDER BY/m.test(sql) ? rows : rows.sort()).join('\n');
    } finally {
      await connection.run('ROLLBACK');
    }
  }
  return async (right, wrong, counterexample) =>
    (await rowsOf(right, counterexample)) !== (await rowsOf(wrong, counterexample));
}
