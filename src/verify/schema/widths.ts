// Gives the tables behind a `*` the columns that a UNION or an INSERT needs it to have.
import type { Column } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import type { Insert, Statement } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';
import { openColumn, OpenTable, type OpenTables } from './open-tables.js';
import type { Wildcards } from './wildcards.js';

/** A list of columns. A name is one column, and a table is all those that are found for it. */
type Row = readonly (string | OpenTable)[];

/** One union may widen a table of another, which must then be looked at again. */
const ROUNDS = 4;

/** `filler` is the column of a table of which the script names none. */
export function matchWidths(
  statements: readonly Statement[],
  tables: OpenTables,
  wildcards: Wildcards,
  filler: string,
): void {
  const rowOf = (columns: readonly Column[]): Row =>
    columns.flatMap((column): Row => {
      const [table] = column.wildcard ? wildcards.tablesBehind(column) : [];
      return table ? [table, ...table.partitions.map(({ name }) => name)] : [column.name];
    });
  const groups = statements.flatMap((statement) => {
    const unions = partsOf(statement).flatMap((part) => nodesOf(part, 'setOperation'));
    const rows = unions.map(({ branches }) => branches.map((it) => rowOf(outputColumns(it))));
    if (statement.kind !== 'insert') return rows;
    const filled = filledBy(statement, tables);
    return filled ? [...rows, [filled, rowOf(outputColumns(statement.query))]] : rows;
  });
  const open = groups.filter((rows) => rows.some((row) => tablesOf(row).length > 0));
  const matchAll = (): void => {
    for (let round = 0; round < ROUNDS; round++) open.forEach(match);
  };
  matchAll();
  for (const table of tables.all) {
    if (table.columns.length + table.declared.length > 0) continue;
    table.add(filler);
    matchAll();
  }
}

/** The columns that the query of an INSERT fills. */
function filledBy(insert: Insert, tables: OpenTables): Row | undefined {
  const { table: name, columns, definition, partition = [] } = insert;
  if (columns !== undefined) return columns;
  const fixed = partition.flatMap((it) => (it.expression ? it.name.toLowerCase() : []));
  const unfixed = (list: readonly { name: string }[]): string[] =>
    list.map((it) => it.name).filter((it) => !fixed.includes(it.toLowerCase()));
  if (definition !== undefined) return unfixed(definition);
  const table = tables.withKey(name.key);
  return table && [table, ...unfixed([...table.declared, ...table.partitions])];
}

function tablesOf(row: Row): OpenTable[] {
  return row.filter((it) => it instanceof OpenTable);
}

function namesOf(row: Row): string[] {
  return row.flatMap((it) => (typeof it === 'string' ? it : it.columns.map(({ name }) => name)));
}

/** Makes the rows as wide as one whose columns are all known, or else as the widest. */
function match(rows: readonly Row[]): void {
  const closed = rows.find((row) => tablesOf(row).length === 0);
  const [first = []] = rows;
  const isLikeFirst = (row: Row): boolean =>
    row.length === first.length && tablesOf(row).length === 1;
  if (rows.every(isLikeFirst)) {
    const tables = rows.flatMap(tablesOf);
    for (const name of new Set(namesOf(tables))) for (const table of tables) table.add(name);
  }
  const widest = rows.map(namesOf).reduce((a, b) => (b.length > a.length ? b : a));
  const model = closed ? namesOf(closed) : widest;
  for (const row of rows) {
    const table = tablesOf(row).at(-1);
    if (table === undefined) continue;
    const at = row.lastIndexOf(table);
    const [before, after] = [namesOf(row.slice(0, at)), namesOf(row.slice(at + 1))];
    reshape(table, model.slice(before.length, Math.max(0, model.length - after.length)));
  }
}

/** Each column goes where the model has its name. The others take the first places that are left. */
function reshape(table: OpenTable, model: readonly string[]): void {
  if (model.length < table.columns.length) return;
  const unplaced = new Set(table.columns);
  const namesakes = model.map((name) => {
    const column = table.find(name);
    return column && unplaced.delete(column) ? column : undefined;
  });
  const others = [...unplaced];
  table.columns = namesakes.map((namesake, at) => {
    const known = namesake ?? others.shift();
    if (known !== undefined) return known;
    const name = model[at] ?? '';
    const isFit = /^[a-z_]\w*$/i.test(name) && !table.has(name) && model.indexOf(name) === at;
    return openColumn(isFit ? name : `column_${at + 1}`);
  });
}
