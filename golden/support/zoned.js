// The golden cases for users who store instants in the target's zoned type.
import { SqlDocument } from '../../src/document/document.js';
import { outputColumns } from '../../src/ir/inspect.js';
import { sourceOptionsOf } from './cases.js';
import { differenceFromCase } from './compare.js';
import { emit } from './emit.js';
import { soleStatement } from './statement.js';
import { rowsInUtc, schemaOf, TABLES } from './tables.js';
import { inUtc, isAmbiguous, ZONED } from './zoned-values.js';

const zonedName = (name) => `zoned_${name}`;

/** The tables in which the source has instants. */
function tablesWithInstants(source) {
  return TABLES.filter((table) => String(rowsInUtc(table, source)) !== String(table.rows));
}

/** Copies of the tables with instants. The type `INSTANT` has cells that end in Z. */
export const ZONED_TABLES = tablesWithInstants('databricks').map((table) => ({
  name: zonedName(table.name),
  original: table.name,
  columns: table.columns.map((it) => (it.type === 'TIMESTAMP' ? { ...it, type: 'INSTANT' } : it)),
  rows: rowsInUtc(table, 'databricks'),
}));

const withUtcNamed = (column) => `${column} AT TIME ZONE 'UTC'`;

/** How each engine makes an instant of a time in UTC. Each of Trino's has a zone of its own. */
const INSTANT_OF = {
  duckdb: withUtcNamed,
  postgres: withUtcNamed,
  trino: (column) =>
    `at_timezone(with_timezone(${column}, 'UTC'), ARRAY['+05:45', '-08:00', 'UTC'][id % 3 + 1])`,
};

/** Makes the copies from the tables that the engine has. */
export function zonedTableStatements(engine) {
  return ZONED_TABLES.map(({ name, original, columns }) => {
    const items = columns.map((it) =>
      it.type === 'INSTANT' ? `${INSTANT_OF[engine](it.name)} AS ${it.name}` : it.name,
    );
    return `CREATE TABLE ${name} AS SELECT ${items.join()} FROM ${original}`;
  });
}

export function emitZoned(golden, target, settings = {}) {
  const names = tablesWithInstants(golden.source).map(({ name }) => [name, zonedName(name)]);
  return emit(golden, target, { instants: 'zoned', renames: new Map(names), ...settings });
}

/** A target with no zoned type refuses just the statements that have an instant. */
export function touchesInstants(golden) {
  const settings = { instants: 'zoned', schema: schemaOf(golden.source) };
  return emit(golden, 'sqlite', settings).diagnostics.includes('error: no-zoned-type');
}

/** The first column that is zoned though the source's is zoneless, or the reverse. */
function wrongKind(golden, { columns, rows }) {
  const settings = { ...sourceOptionsOf(golden), schema: schemaOf(golden.source) };
  const { query } = SqlDocument.read(golden.sql, settings).statements.at(-1).statement;
  const outputs = outputColumns(query);
  if (outputs.length !== columns.length) return undefined;
  const at = outputs.findIndex(
    ({ type }, index) =>
      type.kind === 'timestamp' &&
      rows.some(({ [index]: it }) => it && ZONED.test(it.spelling) !== Boolean(type.isInstant)),
  );
  return at === -1 ? undefined : `${columns[at]} is the other kind of timestamp`;
}

/** Asks again in UTC for the columns that hold a time which their zone's clocks show twice. */
async function unambiguousResult(sql, query) {
  const result = await query(sql);
  const repeats = result.columns.map((_, at) => result.rows.some((row) => isAmbiguous(row[at])));
  if (!repeats.includes(true)) return result;
  const names = repeats.map((_, at) => `c${at}`);
  const items = names.map((name, at) => (repeats[at] ? `${name} AT TIME ZONE 'UTC'` : name));
  const { rows } = await query(`SELECT ${items.join()} FROM (${sql}) AS t (${names.join()})`);
  return { ...result, rows };
}

/** What is wrong with the rows that the SQL gives, or undefined. */
export async function zonedDifference(golden, sql, query) {
  const result = await unambiguousResult(soleStatement(sql), query);
  const isText = result.columns.map((name) => golden.expected.text.includes(name));
  const rows = result.rows.map((row) => row.map((value, at) => inUtc(value, isText[at])));
  return differenceFromCase(golden, { ...result, rows }) ?? wrongKind(golden, result);
}
