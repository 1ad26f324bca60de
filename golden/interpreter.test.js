import test from 'ava';
import { run } from '../src/run/index.js';
import { loadCases, sourceOptionsOf } from './support/cases.js';
import { differenceFromCase } from './support/compare.js';
import { schemaOf, tablesFor } from './support/tables.js';

for (const golden of loadCases()) {
  test(`interpreter: ${golden.id}`, (t) => {
    const { results, diagnostics } = run(golden.sql, {
      ...sourceOptionsOf(golden),
      schema: schemaOf(golden.source),
      tables: tablesFor(golden.source),
    });
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    t.deepEqual(errors, []);
    t.is(results.length, 1);
    t.is(differenceFromCase(golden, results[0]), undefined);
  });
}
