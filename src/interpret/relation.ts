// The FROM clause.
import { isStoredToo, namedRelations, outputColumns, windowColumns } from '#ir/inspect';
import type {
  Column,
  Expression,
  NamedRelation,
  Relation,
  Table,
  TableName,
  TimeWindow,
  Values,
} from '#ir/source-tree';
import { storedAlike } from '#ir/types';
import { DiagnosticError } from '#text';
import { converter } from './cast.js';
import { freeColumns, isRepeatable } from './dependencies.js';
import { Scope, type Environment } from './environment.js';
import { evaluator, filtered, vectorOf } from './expression.js';
import { located, unreadableColumn } from './failure.js';
import { joinRows } from './join.js';
import { lateralRows } from './lateral.js';
import { matchedRows } from './patterns/index.js';
import { runQuery } from './query.js';
import { fromList, remembered, Rows, type Result, type Vector } from './rows.js';
import { versionsIn } from './temporal-join.js';
import { timeWindowRows } from './time-window.js';
import { at, columnIndex, type TableColumn, type Value } from './value.js';

/** The rows of the relation that meet all the conditions. With no relation, there is one row. */
export function relationRows(
  relation: Relation | undefined,
  conditions: readonly Expression[],
  environment: Environment,
): Rows {
  if (relation === undefined) return filtered(new Rows(environment, 1), conditions);
  if (relation.kind === 'join') {
    // A condition may be tested before the table is read that its undeclared column is from.
    for (const each of namedRelations(relation)) {
      if (each.kind === 'table' && isUndeclared(each)) throw noData(each.name);
    }
    return joinRows(relation, conditions, environment);
  }
  if (relation.kind === 'timeWindow') return windowedRows(relation, conditions, environment);
  return filtered(namedRows(relation, environment), conditions);
}

/** Filters before forming windows where it can. A session depends on the rows around it. */
function windowedRows(
  window: TimeWindow,
  conditions: readonly Expression[],
  environment: Environment,
): Rows {
  const bounds = windowColumns(window);
  const goesFirst = (condition: Expression): boolean =>
    window.shape.kind !== 'session' &&
    isRepeatable(condition) &&
    !freeColumns(condition).some((column) => bounds.includes(column));
  const input = relationRows(window.input, conditions.filter(goesFirst), environment);
  const later = conditions.filter((condition) => !goesFirst(condition));
  return filtered(timeWindowRows(window, input), later);
}

function namedRows(relation: NamedRelation, environment: Environment): Rows {
  switch (relation.kind) {
    case 'table':
      return tableRows(relation, environment);
    case 'cte':
      return Rows.of(environment, relation.columns, environment.scope.cte(relation.cteId));
    case 'derived':
      return Rows.of(environment, relation.columns, runQuery(relation.query, environment));
    case 'values':
      return Rows.of(environment, relation.columns, valuesResult(relation, environment));
    case 'match':
      return matchedRows(relation, namedRows(relation.input, environment));
    case 'unnest':
      return lateralRows(new Rows(environment, 1), relation).right;
  }
}

function valuesResult({ columns, rows }: Values, environment: Environment): Result {
  const context = new Rows(environment, 1);
  const cell = (row: number, column: number): Value =>
    evaluator(at(at(rows, row), column), environment.runtime)(context, 0);
  const vectors = columns.map((_, column) => remembered((row) => cell(row, column), rows.length));
  return { count: rows.length, vectors };
}

export function displayName({ parts }: TableName): string {
  return parts.map((part) => part.text).join('.');
}

export function noData(name: TableName): DiagnosticError {
  return new DiagnosticError(
    'no-data',
    name.span,
    `There is no data for the table ${displayName(name)}.`,
    `Give it a file with --table ${displayName(name)}=FILE, or create and fill it in the script.`,
  );
}

/** What a table's name stands for just now. */
interface Source extends Result {
  readonly columns: readonly TableColumn[];
}

function sourceOf(table: Table, { runtime, scope, openViews }: Environment): Source | undefined {
  const { key } = table.name;
  const view = openViews.includes(key) ? undefined : runtime.views.get(key);
  if (view !== undefined) {
    const inView = { runtime, scope: new Scope(), openViews: [...openViews, key] };
    return { columns: outputColumns(view), ...scope.once(table, () => runQuery(view, inView)) };
  }
  const stored = runtime.tables.get(key);
  if (stored === undefined) return undefined;
  if (table.stream?.givesVersions) {
    const { data, kinds } = versionsIn(stored);
    return { columns: stored.columns, count: kinds.length, vectors: data.map(fromList) };
  }
  return { columns: stored.columns, count: stored.rowCount, vectors: stored.data.map(fromList) };
}

function isUndeclared({ columns }: Table): boolean {
  return columns.some(({ wildcard }) => wildcard);
}

function tableRows(table: Table, environment: Environment): Rows {
  const source = sourceOf(table, environment);
  if (source === undefined || isUndeclared(table)) throw noData(table.name);
  const rows = new Rows(environment, source.count);
  for (const column of table.columns) rows.define(column, storedVector(column, source, table));
  const read = rows.extend();
  for (const each of table.computed) {
    read.define(each.column, vectorOf(each.expression, isStoredToo(each) ? rows : read));
  }
  return read;
}

function storedVector(column: Column, stored: Source, { name, span }: Table): Vector {
  const index = columnIndex(stored.columns, column.name);
  if (index < 0) {
    return () => {
      throw new DiagnosticError(
        'no-data',
        span,
        `The data for the table ${displayName(name)} has no column ${column.name}.`,
        'Add the column to the data, or remove it from the declaration.',
      );
    };
  }
  const [vector, { type, unreadable }] = [at(stored.vectors, index), at(stored.columns, index)];
  if (unreadable !== undefined) {
    return () => {
      throw unreadableColumn(unreadable, span);
    };
  }
  if (storedAlike(type, column.type)) return vector;
  const convert = converter(type, column.type);
  return (row) => {
    try {
      return convert(vector(row));
    } catch (error) {
      throw located(error, span);
    }
  };
}
