// Small questions for the interpreter.
import { freeColumns, isRepeatable } from '#interpret/dependencies';
import { Database, type Table, type Value } from '#interpret/index';
import type { List } from '#interpret/value';
import { item, make, select, star } from '#ir/build';
import type { Column, Expression, Query, Relation } from '#ir/source-tree';
import { contains } from '#ir/traverse';
import { DiagnosticError, NO_SPAN } from '#text';

const MAX_ROWS = 10_000;

/** Whether the expression needs one row at most, and gives the same each time. */
export function isRowWise(expression: Expression): boolean {
  const readsOthers = ({ kind }: Expression): boolean =>
    kind === 'aggregate' || kind === 'window' || kind === 'subquery' || kind === 'written';
  return !contains(expression, readsOthers) && isRepeatable(expression);
}

/** Undefined where the expression reads a column, or fails. */
export function constantValue(expression: Expression, now: bigint): Value | undefined {
  if (expression.kind === 'lambda' || !isRowWise(expression)) return undefined;
  if (freeColumns(expression).length > 0) return undefined;
  const database = new Database({ now, maxRows: MAX_ROWS });
  return attempt(database, select([item('value', expression)]))?.data[0]?.[0];
}

/** Those of the column's values that meet the condition. None, if it fails on any. */
export function passing(values: List, column: Column, condition: Expression, now: bigint): List {
  const database = new Database({ now, maxRows: MAX_ROWS });
  database.addTable('probe', { columns: [column], data: [values], rowCount: values.length });
  const query = select([star([column])], storedTable('probe', [column]), condition);
  return attempt(database, query)?.data[0] ?? [];
}

export function storedTable(key: string, columns: readonly Column[]): Relation {
  const name = { parts: [{ text: key }], key, span: NO_SPAN };
  return make.table({ name, columns, computed: [], span: NO_SPAN });
}

/** Undefined where the query fails. */
export function attempt(database: Database, query: Query): Table | undefined {
  const result = orDiagnostic(() => database.execute({ kind: 'query', query, span: NO_SPAN }));
  return result instanceof DiagnosticError ? undefined : result;
}

/** Gives a fault in the SQL as the result. Any other error is thrown. */
export function orDiagnostic<T>(work: () => T): T | DiagnosticError {
  try {
    return work();
  } catch (error) {
    if (error instanceof DiagnosticError) return error;
    throw error;
  }
}
