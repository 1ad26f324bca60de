// A statement that is checked by the table that it leaves.
import type { Database, Table } from '#interpret/index';
import { withDeclarations } from '#interpret/stored-table';
import type { ColumnDefinition, Constraint, Statement, Table as TableNode } from '#ir/source-tree';

export type WriteStatement = Extract<
  Statement,
  { kind: 'insert' | 'update' | 'delete' | 'merge' | 'truncate' }
>;

export interface Write {
  readonly statement: WriteStatement;
  /** A mention of the table that it writes. */
  readonly target: TableNode;
  /** That table's stored columns. */
  readonly columns: readonly ColumnDefinition[];
  readonly constraints?: readonly Constraint[];
}

const KINDS = new Set(['insert', 'update', 'delete', 'merge', 'truncate']);

export function isWriteStatement(statement: Statement): statement is WriteStatement {
  return KINDS.has(statement.kind);
}

/** Runs the write in a database that holds its tables. */
export function tableAfter(write: Write, database: Database): Table {
  const { statement, target, columns, constraints } = write;
  const { key } = target.name;
  const declared = { ...withDeclarations(database.table(key) as Table, columns), constraints };
  database.setRows(key, declared);
  database.execute(statement);
  const { data, rowCount } = database.table(key) as Table;
  return { columns: declared.columns, data, rowCount };
}
