// Corners of SQL that the interpreter must get right though some targets refuse them. The files are
// in the format of the golden cases, and their rows were recorded on Spark.
import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { parseCase } from '../../golden/support/case-file.js';
import { differenceFromCase } from '../../golden/support/compare.js';
import { schemaOf, TABLES } from '../../golden/support/tables.js';
import { run } from '../../src/run/index.js';

const FOLDER = new URL('recorded/', import.meta.url);

const tables = new Map(
  TABLES.map(({ name, columns, rows }) => [name, { columns: columns.map((c) => c.name), rows }]),
);

for (const file of readdirSync(FOLDER)) {
  test(`gives Spark's rows for ${file}`, (t) => {
    const recorded = parseCase(readFileSync(new URL(file, FOLDER), 'utf8'));
    const options = { from: 'databricks', schema: schemaOf('databricks'), tables };
    const { results, diagnostics } = run(recorded.sql, options);
    t.is(results.length, 1, JSON.stringify(diagnostics));
    t.is(differenceFromCase(recorded, results[0]), undefined);
  });
}
