// What a statement says of the tables that it names.
import { columnIndex } from '#interpret/value';
import { outputColumns } from '#ir/inspect';
import type { Column, ColumnDefinition, Query, Statement, Table } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import { isStoredToo } from '#ir/inspect';
import { nodesOf } from '#ir/traverse';
import { NO_SPAN } from '#text';
import { plainInsert } from '../source-statements.js';
import type { Unit } from './units.js';

export function mentionsIn(statement: Statement | undefined): Table[] {
  return statement ? partsOf(statement).flatMap((part) => nodesOf(part, 'table')) : [];
}

/** The keys of the tables whose rows it reads, besides those that it only replaces or changes. */
export function keysRead(statement: Statement | undefined): string[] {
  const replaced = statement?.kind === 'insert' ? statement.replaces?.target : undefined;
  const own = statement && 'target' in statement ? statement.target : replaced;
  return mentionsIn(statement).flatMap((table) => (table === own ? [] : table.name.key));
}

/** By the key of a table, the columns that any statement reads, in lower case. */
export function columnsRead(units: readonly Unit[]): Map<string, Set<string>> {
  const read = new Map<string, Set<string>>();
  for (const { statement } of units) {
    const parts = statement ? partsOf(statement) : [];
    const items = parts.flatMap((part) => nodesOf(part, 'select')).flatMap((it) => it.items);
    const used = new Set([
      ...parts.flatMap((part) => nodesOf(part, 'column')).map(({ column }) => column),
      ...items.flatMap((item) => (item.kind === 'star' ? item.columns : [])),
    ]);
    for (const { name, columns } of mentionsIn(statement)) {
      const names = read.get(name.key) ?? new Set();
      for (const column of columns) if (used.has(column)) names.add(column.name.toLowerCase());
      read.set(name.key, names);
    }
  }
  return read;
}

export function definitionsOf(columns: readonly Column[]): ColumnDefinition[] {
  return columns.map(({ name, type }) => ({ name, type, nullable: true, span: NO_SPAN }));
}

export function resultColumns(query: Query): ColumnDefinition[] {
  return definitionsOf(outputColumns(query));
}

/** The columns that the statement takes the table to have, for want of a declaration. */
export function impliedColumns(statement: Statement, key: string): ColumnDefinition[] | undefined {
  const mention = mentionsIn(statement).find(({ name }) => name.key === key);
  if (mention !== undefined) {
    const unstored = mention.computed.filter((it) => !isStoredToo(it)).map((it) => it.column);
    return definitionsOf(mention.columns.filter((it) => columnIndex(unstored, it.name) < 0));
  }
  if (statement.kind !== 'insert') return undefined;
  const { query, columns } = plainInsert(statement);
  return resultColumns(query).map((it, index) => ({ ...it, name: columns?.[index] ?? it.name }));
}
