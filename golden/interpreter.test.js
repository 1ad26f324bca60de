import test from 'ava';
import { run } from '../src/run/index.js';
import { loadCases } from './support/cases.js';
import { differenceFromCase } from './support/compare.js';
import { schemaOf, TABLES } from './support/tables.js';

const tables = Object.fromEntries(
  TABLES.map(({ name, columns, rows }) => [
    name,
    { columns: columns.map((column) => column.name), rows },
  ]),
);

for (const golden of loadCases()) {
  test(`interpreter: ${golden.id}`, (t) => {
    const { results, diagnostics } = run(golden.sql, {
      from: golden.source,
      schema: schemaOf(golden.source),
      tables,
      rowtime: golden.options.rowtime,
      proctime: golden.options.proctime,
    });
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    t.deepEqual(errors, []);
    t.is(results.length, 1);
    t.is(differenceFromCase(golden, results[0]), undefined);
  });
}
