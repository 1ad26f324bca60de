// INSERT, UPDATE, DELETE and MERGE. Each gives the table as it is afterwards.
import { make } from '#ir/build';
import { freshId, newColumn, type Column } from '#ir/column';
import type {
  Assignment,
  Change,
  CteReference,
  Insert,
  Merge,
  NamedRelation,
  Replaced,
} from '#ir/source-tree';
import { deletesEveryMatch } from '#ir/statement-parts';
import { INT } from '#ir/types';
import { DiagnosticError } from '#text';
import { converter } from './cast.js';
import { changesOf, isRetraction, keyPositions } from './changes.js';
import { Scope } from './environment.js';
import { testOf } from './expression.js';
import { located } from './failure.js';
import { withCtes } from './query.js';
import { relationRows } from './relation.js';
import { Rows, rowsWhere, toList, type RowTest, type Vector } from './rows.js';
import { asUpserts, onDemand, oneAfterAnother } from './sink-changes.js';
import { appended, checkedRows, newRows, valuesFor, withRows } from './stored-table.js';
import type { Destination, StoredTable } from './stored-table.js';
import { upserted } from './upserts.js';
import { at, columnIndex, type List, type Table, type Value } from './value.js';
import { displayText } from './value-text.js';

/** Where the rows come with the changes that led to them, the table keeps those too. */
export function insertRows(insert: Insert, source: Table, destination: Destination): StoredTable {
  const { changes } = source;
  if (changes === undefined || insert.overwrite) return withInserted(insert, source, destination);
  const table = { ...destination.table, isPrivate: false };
  const history = onDemand(() => {
    const { data, kinds } = changes;
    const rows = { columns: source.columns, data, rowCount: kinds.length };
    const stored = { data: asStored(insert, rows, destination), kinds };
    const key = insert.upsertKey && keyPositions(table.columns, insert.upsertKey);
    return oneAfterAnother(
      changesOf(table),
      key && kinds.some(isRetraction) ? asUpserts(stored, key) : stored,
    );
  });
  return { ...withInserted(insert, source, { ...destination, table }), changes: history };
}

/** The rows of the query, with all the columns of the table and in its types. */
function asStored(insert: Insert, source: Table, destination: Destination): List[] {
  const { table, environment } = destination;
  const { columns } = table;
  const count = source.rowCount;
  const given = new Map<number, List>();
  for (const { name, expression } of insert.partition ?? []) {
    const index = columnIndex(columns, name);
    if (expression === undefined || index < 0) continue;
    given.set(index, valuesFor(at(columns, index), expression, new Rows(environment, count)));
  }
  const filled =
    insert.columns?.map((name) => columnIndex(columns, name)) ??
    [...columns.keys()].filter((index) => !given.has(index));
  source.columns.forEach(({ type }, position) => {
    const index = filled[position] ?? -1;
    if (index < 0) return;
    given.set(index, at(source.data, position).map(converter(type, at(columns, index).type)));
  });
  return newRows(given, count, destination);
}

function withInserted(insert: Insert, source: Table, destination: Destination): StoredTable {
  const { table } = destination;
  const count = source.rowCount;
  const added = asStored(insert, source, destination);
  const addTo = (kept: StoredTable): StoredTable => {
    const into = { ...destination, table: kept };
    const { upsertKey } = insert;
    return upsertKey ? upserted(into, added, count, upsertKey) : appended(into, added, count);
  };
  if (!insert.overwrite) return addTo(table);
  const keeps = insert.replaces
    ? survivors(insert.replaces, added, count, destination)
    : () => false;
  return addTo(withRows(table, keeps));
}

function survivors(
  { target, where, partitionBy }: Replaced,
  added: readonly List[],
  count: number,
  { table, environment }: Destination,
): RowTest {
  const fits = testOf([where], relationRows(target, [], environment));
  const keys = partitionBy.map(({ name }) => columnIndex(table.columns, name));
  const partitionOf = (data: readonly List[], row: number): string =>
    JSON.stringify(
      keys.map((index) => {
        const value = at(data, index)[row] ?? null;
        return value === null ? null : displayText(value, at(table.columns, index).type);
      }),
    );
  const written = new Set(toList((row) => partitionOf(added, row), count));
  const isWritten = (row: number): boolean =>
    keys.length === 0 || written.has(partitionOf(table.data, row));
  return (row) => !(fits(row) && isWritten(row));
}

export function changeRows(change: Change, around: Destination): StoredTable {
  const destination = { ...around, environment: withCtes(change.ctes, around.environment) };
  if (change.kind === 'merge') return merge(change, destination);
  const { table, environment } = destination;
  const rows = relationRows(change.target, [], environment);
  const fits = testOf([change.where], rows);
  if (change.kind === 'delete') return withRows(table, (row) => !fits(row));
  const changed = rowsWhere(rows.count, fits);
  const data = table.data.map((values) => [...values]);
  assign(data, changed, valuesOf(change.assignments, rows.take(changed), table));
  const checked = checkedRows(data, table.rowCount, destination);
  return { ...table, data: checked, changes: undefined, isPrivate: true };
}

/** The assigned values, by the position of their column. */
function valuesOf(assignments: readonly Assignment[], rows: Rows, table: Table): Map<number, List> {
  const values = new Map<number, List>();
  for (const { column, expression } of assignments) {
    const index = columnIndex(table.columns, column.name);
    if (index >= 0) values.set(index, valuesFor(at(table.columns, index), expression, rows));
  }
  return values;
}

function assign(data: Value[][], rows: readonly number[], values: ReadonlyMap<number, List>): void {
  for (const [index, list] of values) {
    rows.forEach((row, position) => (at(data, index)[row] = list[position] as Value));
  }
}

/** The relation's rows under its own columns, and their numbers under one more. */
function numbered(relation: NamedRelation, number: Column, scope: Scope, rows: Rows): CteReference {
  const { columns, span } = relation;
  const cteId = freshId();
  const vectors = [...columns.map((column) => rows.vector(column)), (row: number) => row];
  scope.ctes.set(cteId, () => ({ count: rows.count, vectors }));
  return make.cte({ cteId, name: '', columns: [...columns, number], span });
}

/** Each pair that matches and each row that has no match, with the number of each side's row. */
function pairedRows(
  { target, source, on, span }: Merge,
  { environment }: Destination,
): { rows: Rows; targetRow: Vector; sourceRow: Vector } {
  const scope = new Scope(environment.scope);
  const [inTarget, inSource] = [newColumn('target', INT), newColumn('source', INT)];
  const first = numbered(target, inTarget, scope, relationRows(target, [], environment));
  const relation = numbered(source, inSource, scope, relationRows(source, [], environment));
  const steps = [{ type: 'full', relation, on, span }] as const;
  const rows = relationRows(make.join({ first, steps, span }), [], { ...environment, scope });
  return { rows, targetRow: rows.vector(inTarget), sourceRow: rows.vector(inSource) };
}

/** Fails where a clause's value is too large for its column, in any row. Other faults are passed over. */
function requireValuesFit({ clauses }: Merge, rows: Rows, table: Table): void {
  for (const assignment of clauses.flatMap(({ assignments }) => assignments)) {
    for (let row = 0; row < rows.count; row++) {
      try {
        valuesOf([assignment], rows.take([row]), table);
      } catch (thrown) {
        const error = located(thrown, assignment.span);
        if (!(error instanceof DiagnosticError) || error.diagnostic.code === 'overflow')
          throw error;
      }
    }
  }
}

function merge(statement: Merge, destination: Destination): StoredTable {
  const { table } = destination;
  const { rows, targetRow, sourceRow } = pairedRows(statement, destination);
  if (destination.environment.runtime.isEager) requireValuesFit(statement, rows, table);
  const kindOf = (row: number): string => {
    if (targetRow(row) === null) return 'notMatched';
    return sourceRow(row) === null ? 'notMatchedBySource' : 'matched';
  };
  const taken = new Set<number>();
  const actions = new Map<number, string>();
  const data = table.data.map((values) => [...values]);
  let added = withRows(table, () => false);
  for (const { when, where, action, assignments, span } of statement.clauses) {
    const fits = testOf([where], rows);
    const own = rowsWhere(
      rows.count,
      (row) => !taken.has(row) && kindOf(row) === when && fits(row),
    );
    own.forEach((row) => taken.add(row));
    const values = valuesOf(assignments, rows.take(own), table);
    if (action === 'insert') {
      const pending = { ...destination, table: added };
      added = appended(pending, newRows(values, own.length, pending), own.length);
      continue;
    }
    const targets = own.map((row) => Number(targetRow(row)));
    for (const row of targets) {
      if (actions.has(row) && !deletesEveryMatch(statement)) {
        const message = 'More than one row of the source would change the same row of the table.';
        throw new DiagnosticError(
          'merge-conflict',
          span,
          message,
          'Keep one source row for each key.',
        );
      }
      actions.set(row, action);
    }
    assign(data, targets, values);
  }
  const kept = withRows({ ...table, data }, (row) => actions.get(row) !== 'delete');
  const checked = { ...kept, data: checkedRows(kept.data, kept.rowCount, destination) };
  return appended({ ...destination, table: checked }, added.data, added.rowCount);
}
