// A statement that is checked by the table that it leaves, and what the source knows of that table.
import { allOf, make, reference, test } from '#ir/build';
import { newColumn } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import type { ColumnDefinition, Insert, Statement, Table, TableName } from '#ir/source-tree';
import { sameName } from '#ir/stored-row';
import { STRING, type SqlType } from '#ir/types';
import { DiagnosticError, NO_SPAN } from '#text';
import { impliedOrder } from './column-order.js';

export type WriteStatement = Extract<
  Statement,
  { kind: 'insert' | 'update' | 'delete' | 'merge' | 'truncate' }
>;

export interface Write {
  readonly statement: WriteStatement;
  /** A mention of the table that it writes. */
  readonly target: Table;
  /** That table's stored columns. */
  readonly columns: readonly ColumnDefinition[];
  /** The sets of columns in which the engine's copy lets no two rows agree. */
  readonly keys?: readonly (readonly string[])[];
  /** The columns that are left out of the comparison. */
  readonly uncompared?: readonly string[];
  /** Nothing declares the table, so its columns are those that the statement fills. */
  readonly isAssumed?: boolean;
}

const KINDS = new Set(['insert', 'update', 'delete', 'merge', 'truncate']);

export function isWriteStatement(statement: Statement): statement is WriteStatement {
  return KINDS.has(statement.kind);
}

export function writtenName(statement: WriteStatement): TableName {
  return 'target' in statement ? statement.target.name : statement.table;
}

/** The columns that the query of an INSERT fills, in its order. */
export function filledColumns(insert: Insert, all: readonly { name: string }[]): readonly string[] {
  const fixed = insert.partition?.filter(({ expression }) => expression) ?? [];
  const isFixed = (name: string): boolean => fixed.some((it) => sameName(it.name, name));
  return insert.columns ?? all.map(({ name }) => name).filter((name) => !isFixed(name));
}

/**
 * `declared` are the table's columns for a statement that does not carry them, and `listed` those that
 * the translation names. Throws a `DiagnosticError` where the table's columns cannot be known.
 */
export function writeOf(
  statement: WriteStatement,
  declared: readonly ColumnDefinition[] | undefined,
  listed?: readonly string[],
): Write {
  if (statement.kind === 'truncate') {
    const columns = declared ?? [plainColumn('value', STRING)];
    return { statement, target: tableOf(statement.table, columns), columns };
  }
  const { definition: columns } = statement;
  // What is changed to make a mutant must be a part of the statement, and not of its table.
  const bare = { ...statement, definition: undefined };
  if (statement.kind !== 'insert') {
    const { target } = statement;
    if (!columns && target.columns.some(({ wildcard }) => wildcard)) throw notDeclared(target.name);
    const mentioned = target.columns.map((it) => plainColumn(it.name, it.type, it.nullable));
    return { statement: bare, target, columns: columns ?? mentioned };
  }
  if (columns === undefined) return intoUndeclared(statement, listed);
  const target = statement.replaces?.target ?? tableOf(statement.table, columns);
  return { statement: bare, target, columns };
}

/** A table that nothing declares is taken to have just what the INSERT fills, partitions last. */
function intoUndeclared(insert: Insert, listed: readonly string[] | undefined): Write {
  const { replaces, partition = [] } = insert;
  if (replaces?.where && partition.length === 0) throw notDeclared(insert.table);
  const outputs = outputColumns(insert.query);
  const dynamic = partition.flatMap(({ name, expression }) => (expression ? [] : name));
  const given = insert.columns ?? impliedOrder(insert, listed);
  const taken = new Set(given ? [] : partition.map(({ name }) => name.toLowerCase()));
  const filled = outputs.map(({ name, type }, at) => {
    const known = given?.[at] ?? dynamic[at - (outputs.length - dynamic.length)];
    const isUsable = /^\w{1,60}$/.test(name) && !taken.has(name.toLowerCase());
    taken.add(name.toLowerCase());
    return plainColumn(known ?? (isUsable ? name : `column_${at + 1}`), type);
  });
  const partitions = partition.flatMap(({ name, expression }) =>
    expression
      ? plainColumn(name, expression.type)
      : filled.filter((it) => sameName(it.name, name)),
  );
  const columns = [...filled.filter((it) => !partitions.includes(it)), ...partitions];
  const target = tableOf(insert.table, columns);
  const named = (name: string): Table['columns'] =>
    target.columns.filter((it) => sameName(it.name, name));
  const equalities = partition.flatMap(({ name, expression: value }) =>
    named(name).map((it) => {
      if (value?.kind === 'literal' && value.value === null) return test('isNull', reference(it));
      return value && test('equal', reference(it), value);
    }),
  );
  const statement: Insert = {
    ...insert,
    columns: filled.map(({ name }) => name),
    replaces: replaces && {
      target,
      where: replaces.where && allOf(equalities),
      partitionBy: replaces.partitionBy.flatMap(({ name }) => named(name)),
    },
  };
  return { statement, target, columns, isAssumed: true };
}

export function plainColumn(name: string, type: SqlType, nullable = true): ColumnDefinition {
  return { name, type: type.kind === 'null' ? STRING : type, nullable, span: NO_SPAN };
}

function tableOf(name: TableName, definitions: readonly ColumnDefinition[]): Table {
  const columns = definitions.map((it) => newColumn(it.name, it.type, it.nullable));
  return make.table({ name, columns, computed: [], span: name.span });
}

function notDeclared({ span }: TableName): DiagnosticError {
  const message = 'The columns of the table that this writes are not known.';
  return new DiagnosticError('unknown-type', span, message, 'Declare it in a --schema file.');
}
