// The golden cases for users who store instants in the target's zoned type.
import { SqlDocument } from '../../src/document/document.js';
import { outputColumns } from '../../src/ir/inspect.js';
import { differenceFromCase } from './compare.js';
import { emit } from './emit.js';
import { soleStatement } from './statement.js';
import { rowsInUtc, schemaOf, TABLES } from './tables.js';
import { isStruct, Spelled } from './values.js';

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

const ZONED =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)? ?([+-]\d\d(?::\d\d){0,2}|Z|UTC|\w+\/.+)$/;
const DAY = 86_400_000;

function millisecondsOf(offset) {
  const [hours = 0, minutes = 0, seconds = 0] = offset.match(/\d\d/g) ?? [];
  return (offset.includes('-') ? -1000 : 1000) * (hours * 3600 + minutes * 60 + Number(seconds));
}

/** Trino names the region and not the offset, so a time that repeats is taken for its first round. */
function offsetIn(timeZone, shown) {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const at = (instant) => millisecondsOf(format.format(instant).replace(/.*GMT/, ''));
  return [at(shown - DAY), at(shown + DAY)].find((offset) => at(shown - offset) === offset);
}

/** A value with each instant in it spelt in UTC. JSON holds an instant as text. */
function inUtc(value, isText) {
  if (Array.isArray(value)) return value.map((it) => inUtc(it, isText));
  if (isStruct(value)) {
    return Object.fromEntries(Object.entries(value).map(([name, it]) => [name, inUtc(it, isText)]));
  }
  const match = ZONED.exec(value instanceof Spelled ? value.spelling : isText ? '' : value);
  if (match === null) return value;
  const [, day, clock, fraction = '', zone] = match;
  const shown = Date.parse(`${day}T${clock}Z`);
  const offset = zone.includes('/') ? offsetIn(zone, shown) : millisecondsOf(zone);
  return new Spelled(`${new Date(shown - offset).toISOString().slice(0, 19)}${fraction}Z`);
}

/** The first column that is zoned though the source's is zoneless, or the reverse. */
function wrongKind({ sql, source, options }, { columns, rows }) {
  const { rowtime, proctime, zone: timeZone } = options;
  const settings = { from: source, schema: schemaOf(source), rowtime, proctime, timeZone };
  const { query } = SqlDocument.read(sql, settings).statements.at(-1).statement;
  const outputs = outputColumns(query);
  if (outputs.length !== columns.length) return undefined;
  const at = outputs.findIndex(
    ({ type }, index) =>
      type.kind === 'timestamp' &&
      rows.some(({ [index]: it }) => it && ZONED.test(it.spelling) !== Boolean(type.isInstant)),
  );
  return at === -1 ? undefined : `${columns[at]} is the other kind of timestamp`;
}

/** What is wrong with the rows that the SQL gives, or undefined. */
export async function zonedDifference(golden, sql, query) {
  const result = await query(soleStatement(sql));
  const isText = result.columns.map((name) => golden.expected.text.includes(name));
  const rows = result.rows.map((row) => row.map((value, at) => inUtc(value, isText[at])));
  return differenceFromCase(golden, { ...result, rows }) ?? wrongKind(golden, result);
}
