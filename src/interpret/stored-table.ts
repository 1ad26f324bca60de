// A table in memory, and the rules that its rows must keep.
import type { ColumnDefinition, Constraint, Expression, TableName } from '#ir/source-tree';
import { DiagnosticError, type Span } from '#text';
import { converter } from './cast.js';
import { freeColumns } from './dependencies.js';
import { checkRowCount, type Environment } from './environment.js';
import { exact } from './exact.js';
import { vectorOf } from './expression.js';
import { CELL_BYTES, reserve } from './memory.js';
import { displayName } from './relation.js';
import { fromList, Rows, rowsWhere, toList, type RowTest } from './rows.js';
import { at, columnIndex } from './value.js';
import type { List, Table, TableColumn, Value } from './value.js';

type StoredColumn = TableColumn & Pick<ColumnDefinition, 'default' | 'generated' | 'identity'>;

export interface StoredTable extends Table {
  readonly columns: readonly StoredColumn[];
  readonly constraints?: readonly Constraint[];
  /** How many rows have ever been inserted, which is what identity columns count. */
  readonly inserted?: number;
  /** No one else holds its lists, so INSERT may append to them. */
  readonly isPrivate?: boolean;
}

/** Where a statement writes, for its errors to name. */
export interface Destination {
  readonly table: StoredTable;
  readonly name: TableName;
  readonly span: Span;
  readonly environment: Environment;
}

/** The table's data in the declared order, with the declared defaults and NOT NULL. */
export function withDeclarations(table: Table, declared: readonly StoredColumn[]): StoredTable {
  const found = declared.flatMap((column) => {
    const index = columnIndex(table.columns, column.name);
    if (index < 0) return [];
    const { type, unreadable } = at(table.columns, index);
    return { column: { ...column, type, ...(unreadable && { unreadable }) }, index };
  });
  const inOrder = (data: readonly List[]): List[] => found.map(({ index }) => at(data, index));
  return {
    columns: found.map(({ column }) => column),
    data: inOrder(table.data),
    rowCount: table.rowCount,
    changes: table.changes && { ...table.changes, data: inOrder(table.changes.data) },
  };
}

/** The expression's values in these rows, as the column holds them. */
export function valuesFor(column: TableColumn, expression: Expression, rows: Rows): Value[] {
  return toList(vectorOf(expression, rows), rows.count).map(
    converter(expression.type, column.type),
  );
}

/** New rows: the values that are `given`, by the column's position, and the defaults for the rest. */
export function newRows(
  given: ReadonlyMap<number, List>,
  count: number,
  destination: Destination,
): List[] {
  const { columns, inserted = 0 } = destination.table;
  const rows = new Rows(destination.environment, count);
  const data = columns.map((column, index) => {
    const { identity, default: value } = column;
    const counted = (row: number): Value =>
      identity ? exact(identity.start + identity.step * BigInt(inserted + row)) : null;
    return given.get(index) ?? (value ? valuesFor(column, value, rows) : toList(counted, count));
  });
  return checkedRows(data, count, destination);
}

/** The rows with their generated columns worked out. Fails where one breaks a rule of the table. */
export function checkedRows(
  given: readonly List[],
  count: number,
  destination: Destination,
): List[] {
  const { table, name, span, environment } = destination;
  /** The data as rows that the expression can read, by the names of its columns. */
  const rowsFor = (expression: Expression, lists: readonly List[]): Rows => {
    const rows = new Rows(environment, count);
    for (const column of freeColumns(expression)) {
      const index = columnIndex(table.columns, column.name);
      rows.define(column, index < 0 ? () => null : fromList(at(lists, index)));
    }
    return rows;
  };
  const data = table.columns.map((column, index) =>
    column.generated
      ? valuesFor(column, column.generated, rowsFor(column.generated, given))
      : at(given, index),
  );
  table.columns.forEach((column, index) => {
    if (column.nullable !== false || !at(data, index).includes(null)) return;
    throw new DiagnosticError(
      'null-not-allowed',
      span,
      `This puts NULL in ${displayName(name)}.${column.name}, which is NOT NULL.`,
      'Filter out those rows, or give them a value with COALESCE.',
    );
  });
  for (const constraint of table.constraints ?? []) {
    if (constraint.kind !== 'check') continue;
    const rows = rowsFor(constraint.expression, data);
    if (!toList(vectorOf(constraint.expression, rows), count).includes(false)) continue;
    const message = `This breaks the check ${constraint.name ?? 'constraint'} of ${displayName(name)}.`;
    throw new DiagnosticError('check-failed', span, message, 'Filter out or correct those rows.');
  }
  return data;
}

/** The table with only the rows that pass the test, in lists of its own. */
export function withRows(table: StoredTable, keeps: RowTest): StoredTable {
  const kept = rowsWhere(table.rowCount, keeps);
  const data = table.data.map((values) => kept.map((row) => values[row] as Value));
  return { ...table, data, rowCount: kept.length, changes: undefined, isPrivate: true };
}

export function appended(
  { table, span, environment }: Destination,
  added: readonly List[],
  count: number,
): StoredTable {
  checkRowCount(table.rowCount + count, 'This statement', span, environment.runtime);
  reserve(count * added.length * CELL_BYTES);
  const data = added.map((values, index) => {
    const kept = table.isPrivate ? (at(table.data, index) as Value[]) : [...at(table.data, index)];
    for (const value of values) kept.push(value);
    return kept;
  });
  const inserted = (table.inserted ?? 0) + count;
  const rowCount = table.rowCount + count;
  return { ...table, data, rowCount, changes: undefined, inserted, isPrivate: true };
}
