import { CELL_BYTES, LimitFailure, reserve } from '#interpret/index';
import type { Table, TableColumn, Value } from '#interpret/index';
import { holdsInstants } from '#ir/nested';
import { inferColumn } from './infer.js';
import { TableError, type CellOptions, type RawTable } from './raw-table.js';
import { misfit, readColumn } from './read-column.js';

/** Takes the declared columns from the table by name, and leaves out any others. */
export function declaredTable(
  raw: RawTable,
  columns: readonly TableColumn[],
  options: CellOptions,
): Table {
  const findColumn = columnFinder(raw);
  const positions = columns.map(({ name }) => findColumn(name));
  // Sparse rows may leave out a column, but rows that share no name with the table are not its rows.
  const tolerant = raw.sparse && (raw.rowCount === 0 || positions.some((at) => at !== undefined));
  const data = readEach(raw, columns, (column, index): Value[] => {
    const position = positions[index];
    if (position !== undefined) return readDeclared(raw, position, column, options);
    const mayBeNull = column.nullable !== false || raw.rowCount === 0;
    if (tolerant && mayBeNull) return new Array<Value>(raw.rowCount).fill(null);
    const message = `There is no column ${column.name} among ${raw.names.join(', ')}.`;
    const help = 'The first row must name the columns. Add this one, or take it out of the schema.';
    throw new TableError(raw, 'missing-column', message, help);
  });
  const marked = columns.map((column, index) => withReason(column, raw, positions[index]));
  return { columns: raw.unreadable?.size ? marked : columns, data, rowCount: raw.rowCount };
}

export function inferredTable(raw: RawTable, options: CellOptions): Table {
  const findColumn = columnFinder(raw);
  for (const name of raw.names) findColumn(name);
  const inferred = readEach(raw, raw.names, (name, at) => ({
    name,
    ...inferColumn(raw, at, options),
  }));
  return {
    columns: inferred.map(({ name, type }, at) => withReason({ name, type }, raw, at)),
    data: inferred.map(({ values }) => values),
    rowCount: raw.rowCount,
  };
}

function withReason(column: TableColumn, raw: RawTable, position = -1): TableColumn {
  const unreadable = raw.unreadable?.get(raw.names[position] ?? '');
  return unreadable === undefined ? column : { ...column, unreadable };
}

/** A table that was read in UTC, with its instants read again in the zone of the options. */
export function withLocalInstants(table: Table, raw: RawTable, options: CellOptions): Table {
  if (!options.zone) return table;
  const findColumn = columnFinder(raw);
  const data = readEach(raw, table.columns, (column, index) => {
    const position = holdsInstants(column.type) ? findColumn(column.name) : undefined;
    if (position === undefined) return table.data[index] ?? [];
    return readDeclared(raw, position, column, options);
  });
  return { ...table, data };
}

/** `columns.map(read)`, where a lack of memory is an error about the table. */
function readEach<Column, Result>(
  raw: RawTable,
  columns: readonly Column[],
  read: (column: Column, index: number) => Result,
): Result[] {
  try {
    reserve(raw.rowCount * columns.length * CELL_BYTES);
    return columns.map(read);
  } catch (error) {
    if (!(error instanceof LimitFailure)) throw error;
    throw new TableError(raw, error.code, error.message, error.help ?? '');
  }
}

function readDeclared(
  raw: RawTable,
  column: number,
  { type, nullable }: TableColumn,
  options: CellOptions,
): Value[] {
  const values = readColumn(raw, column, type, options);
  if (typeof values === 'number') throw misfit(raw, column, values, type);
  const isRead = !raw.unreadable?.has(raw.names[column] ?? '');
  const row = nullable === false && isRead ? values.indexOf(null) : -1;
  if (row < 0) return values;
  const help = 'Fill the cell in, or take NOT NULL out of the schema.';
  const message = 'The cell is empty, and its column is NOT NULL.';
  throw new TableError(raw, 'invalid-cell', message, help, { row, column });
}

const SPELLINGS: readonly ((name: string) => string)[] = [
  (name) => name.toLowerCase(),
  // `User ID` and `userId` both fill user_id.
  (name) =>
    name
      .normalize()
      .toLowerCase()
      .replace(/[\s_-]/g, ''),
];

export function columnFinder(raw: RawTable): (name: string) => number | undefined {
  const indexes = SPELLINGS.map((spell) => {
    const positions = new Map<string, number | 'several'>();
    raw.names
      .map(spell)
      .forEach((key, at) => positions.set(key, positions.has(key) ? 'several' : at));
    return { spell, positions };
  });
  return (name) => {
    for (const { spell, positions } of indexes) {
      const position = positions.get(spell(name));
      if (position === 'several') {
        const message = `More than one column is called ${name}.`;
        throw new TableError(raw, 'duplicate-column', message, 'Give each column its own name.');
      }
      if (position !== undefined) return position;
    }
    return undefined;
  };
}
