import fc from 'fast-check';
import { Database, exact } from '../../src/interpret/index.js';
import { newColumn } from '../../src/ir/column.js';
import { make } from '../../src/ir/nodes.js';
import { NO_SPAN } from '../../src/text/span.js';

export const SEEDED = { seed: 20240229, numRuns: 1000 };

export const orNull = (arbitrary) => fc.option(arbitrary, { freq: 6 });

export const between = (min, max) => fc.bigInt({ min: BigInt(min), max: BigInt(max) });

/** Lists of up to 14 rows with these columns, and an id. */
export function rowsOf(columns) {
  return fc
    .array(fc.record(columns), { maxLength: 14, size: 'max' })
    .map((rows) => rows.map((row, index) => ({ ...row, id: BigInt(index) })));
}

/** A table of the rows, its columns by name, and a function that runs a query over it. */
export function load(rows, types) {
  const columns = Object.entries(types).map(([name, type]) => newColumn(name, type));
  const stored = (value) => (typeof value === 'bigint' ? exact(value) : value);
  const data = columns.map(({ name }) => rows.map((row) => stored(row[name])));
  const database = new Database();
  database.addTable('t', { columns, data, rowCount: rows.length });
  const name = { parts: [{ text: 't' }], key: 't', span: NO_SPAN };
  return {
    table: make.table({ name, columns, computed: [], span: NO_SPAN }),
    columns: Object.fromEntries(columns.map((column) => [column.name, column])),
    execute: (query) => database.execute({ kind: 'query', query, span: NO_SPAN }),
  };
}

/** The form that the interpreter must give a value of the definitions. */
export function held(value) {
  if (Array.isArray(value)) return value.map(held);
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
