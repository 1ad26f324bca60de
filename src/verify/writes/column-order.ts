// An INSERT that lists no columns fills them by position, so the order of the table's columns counts.
import { outputColumns } from '#ir/inspect';
import type { Insert, Statement } from '#ir/source-tree';
import type { Diagnostic } from '#text';
import { queryIn } from '../sql/statements.js';
import type { Run } from './runs.js';

/** Whether the two INSERTs give their values to other columns, or in an order that only the table shows. */
export function fillsOtherwise(
  { columns, definition = [], partition = [] }: Insert,
  listed: readonly string[] | undefined,
): boolean {
  const all = definition.map(({ name }) => name);
  if (all.length === 0) return false;
  const fixed = partition.flatMap(({ name, expression }) => (expression ? name : []));
  const filled = [...(columns ?? all.filter((name) => !fixed.includes(name))), ...fixed];
  if (listed) return listed.length !== filled.length;
  return filled.join().toLowerCase() !== all.join().toLowerCase();
}

/**
 * The columns that an INSERT fills in a table that nothing declares, from the translation's list.
 * Where that has the names of the source's own values, those are taken to stand in the table's order.
 */
export function impliedOrder(
  { query }: Insert,
  listed: readonly string[] | undefined,
): readonly string[] | undefined {
  const own = outputColumns(query).map(({ name }) => name.toLowerCase());
  if (listed?.length !== own.length) return undefined;
  const reordered = own.flatMap((name) => listed.find((it) => it.toLowerCase() === name) ?? []);
  return new Set(reordered).size === listed.length ? reordered : listed;
}

/** For a fault in a table that nothing declares, where one side fills by name and one by position. */
export function assumedOrder(statement: Statement, { statements }: Run): Diagnostic[] {
  const isByName = statement.kind !== 'insert' || statement.columns !== undefined;
  const inserts = statements.flatMap((it) => queryIn(it) ?? []).filter((it) => it.use === 'insert');
  if (inserts.every(({ columns }) => (columns !== undefined) === isByName)) return [];
  const message =
    'One side fills this table by position, and its columns are a guess, which may be the cause.';
  const help = 'Declare the table in a --schema file.';
  return [{ code: 'assumed-columns', severity: 'note', message, help, span: statement.span }];
}
