// Queries that stand for what a write does, so that data which is aimed at a query can be aimed at it.
// They hold the statement's own nodes, so a node of the one can be looked up in the other.
import { allOf, boolean, copy, derived, integer, item, make } from '#ir/build';
import { reference, select, star, test } from '#ir/build';
import type { Assignment, Change, Expression, Insert, Merge } from '#ir/source-tree';
import type { MergeClause, Query, Relation, Table } from '#ir/source-tree';
import { sameName } from '#ir/stored-row';
import { BOOLEAN } from '#ir/types';
import { NO_SPAN, type Span } from '#text';
import { filledColumns, type Write } from './write.js';

/** A query that gives a row wherever one part of a statement has work to do. */
export interface ConditionQuery {
  readonly query: Query;
  /** Of that part. */
  readonly span: Span;
}

export function conditionQueries({ statement, target }: Write): ConditionQuery[] {
  const { span } = statement;
  switch (statement.kind) {
    case 'truncate':
      return [{ query: rowsWhere(target), span }];
    case 'insert':
      return ofInsert(statement, target).map((query) => ({ query, span }));
    case 'merge':
      return statement.clauses.map((it) => ({ query: ofClause(it, statement), span: it.span }));
    default: {
      const assignments = statement.kind === 'update' ? statement.assignments : [];
      return [{ query: changed(statement, statement.target, statement.where, assignments), span }];
    }
  }
}

/** One query that holds every table and expression of the write. */
export function wholeQuery(write: Write): Query {
  const queries = [...conditionQueries(write).map(({ query }) => query), rowsWhere(write.target)];
  const items = queries.map((query, index) => {
    const exists = { test: 'exists', operands: [], query, type: BOOLEAN, span: NO_SPAN } as const;
    return item(`part_${index + 1}`, make.subquery(exists));
  });
  return copy(select(items), { span: write.statement.span });
}

function rowsWhere(relation: Relation, where?: Expression): Query {
  return select([item('found', integer(1))], relation, where);
}

function changed(
  { ctes }: Change,
  from: Relation,
  where: Expression | undefined,
  assignments: readonly Assignment[],
): Query {
  const values = assignments.map(({ column, expression }) => item(column.name, expression));
  return copy(select(values.length > 0 ? values : [item('found', integer(1))], from, where), {
    ctes,
  });
}

function joined(
  first: Relation,
  type: 'inner' | 'anti',
  relation: Relation,
  on?: Expression,
): Relation {
  return make.join({ first, steps: [{ type, relation, on, span: NO_SPAN }], span: NO_SPAN });
}

/** The rows that reach the clause: of its kind, past the earlier ones, and meeting its condition. */
function ofClause(clause: MergeClause, merge: Merge): Query {
  const { target, source, on, clauses } = merge;
  const from = {
    matched: () => joined(target, 'inner', source, on),
    notMatched: () => joined(source, 'anti', target, on),
    notMatchedBySource: () => joined(target, 'anti', source, on),
  }[clause.when]();
  const passedOver = clauses
    .slice(0, clauses.indexOf(clause))
    .filter(({ when }) => when === clause.when)
    .map(({ where = boolean(true) }) => test('or', test('not', where), test('isNull', where)));
  return changed(merge, from, allOf([clause.where, ...passedOver]), clause.assignments);
}

/** Its new rows, the old rows that its condition takes, and those that new rows take the place of. */
function ofInsert(insert: Insert, table: Table): Query[] {
  const { query, replaces, upsertKey } = insert;
  const target = replaces?.target ?? table;
  const filled = filledColumns(insert, target.columns);
  const rows = derived(query, 'new_rows');
  const keys = upsertKey ?? replaces?.partitionBy.map(({ name }) => name) ?? [];
  const equalities = keys.flatMap((key) => {
    const isKey = (name: string): boolean => sameName(name, key);
    const old = target.columns.find(({ name }) => isKey(name));
    const added = rows.columns[filled.findIndex(isKey)];
    return old && added ? test('equal', reference(old), reference(added)) : [];
  });
  const queries = [query];
  if (replaces?.where) queries.push(rowsWhere(target, replaces.where));
  if (equalities.length > 0) {
    const pairs = joined(target, 'inner', rows, allOf(equalities));
    queries.push(select([star(rows.columns)], pairs, replaces?.where));
  }
  return queries;
}
