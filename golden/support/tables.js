// The tables that every case reads: their definitions, their rows, and SQL that loads them.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import Papa from 'papaparse';

/** The zone of a target's session, which must have no effect. Its clocks change in the data. */
export const SESSION_ZONE = 'America/New_York';

const pathOf = (file) => fileURLToPath(new URL(`../tables/${file}`, import.meta.url));

/** The CREATE TABLE statements in a source dialect. */
export function schemaOf(source) {
  return readFileSync(pathOf(`${source}.sql`), 'utf8');
}

/**
 * The schema files hold one column a line. They are read without transom's parser, so that what
 * the engines are loaded with does not depend on the code under test.
 */
export function createStatements(source) {
  const matches = schemaOf(source).matchAll(/CREATE TABLE (\w+) \([^;]*\)/g);
  return new Map([...matches].map(([statement, name]) => [name, statement]));
}

function columnsOf(statement) {
  const columns = [...statement.matchAll(/^ {2}(\w+) (\w+(?:\(.*\))?)/gm)];
  return columns.map(([, name, type]) => ({ name, type }));
}

function readTable([name, statement]) {
  const path = pathOf(`${name}.csv`);
  const { data } = Papa.parse(readFileSync(path, 'utf8'), { delimiter: ',', skipEmptyLines: true });
  return {
    name,
    path,
    columns: columnsOf(statement),
    rows: data.slice(1).map((row) => row.map((cell) => (cell === '' ? null : cell))),
  };
}

/** Each table with its Databricks column types, and its cells as text or null. */
export const TABLES = [...createStatements('databricks')].map(readTable);

/** The rows of a table, in which each of the source's instants says that it is in UTC. */
export function rowsInUtc({ name, rows }, source) {
  const instant = source === 'flink' ? /^TIMESTAMP_LTZ/ : /^TIMESTAMP$/;
  const types = columnsOf(createStatements(source).get(name)).map(({ type }) => type);
  return rows.map((row) =>
    row.map((cell, at) => (cell !== null && instant.test(types[at]) ? `${cell}Z` : cell)),
  );
}

/** Every table, as `run` takes them. */
export function tablesFor(source) {
  const entries = TABLES.map((table) => [
    table.name,
    { columns: table.columns.map(({ name }) => name), rows: rowsInUtc(table, source) },
  ]);
  return Object.fromEntries(entries);
}

/** A target stores both kinds of timestamp as its zoneless type. */
const storedType = (type) => type.replace('_NTZ', '');

function literal(cell, type, timesAsText) {
  if (cell === null) return 'NULL';
  const quoted = `'${cell.replaceAll("'", "''")}'`;
  if (type === 'TIMESTAMP' || type === 'DATE') return timesAsText ? quoted : `${type} ${quoted}`;
  return type === 'STRING' ? quoted : cell;
}

export function insertStatement({ name, columns, rows }, { timesAsText = false } = {}) {
  const tuples = rows.map(
    (row) =>
      `(${row.map((cell, at) => literal(cell, storedType(columns[at].type), timesAsText)).join()})`,
  );
  return `INSERT INTO ${name} VALUES ${tuples}`;
}

/** CREATE TABLE and INSERT for an engine that renames the given types. */
export function loadStatements(types, options) {
  return TABLES.flatMap((table) => {
    const definitions = table.columns.map(
      ({ name, type }) => `${name} ${types[storedType(type)] ?? storedType(type)}`,
    );
    return [`CREATE TABLE ${table.name} (${definitions.join()})`, insertStatement(table, options)];
  });
}
