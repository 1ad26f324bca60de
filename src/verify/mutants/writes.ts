// Mistakes in what a write does. Those in its conditions and values are the same as in a query.
import { test } from '#ir/build';
import type { Assignment, Expression, Insert, Merge } from '#ir/source-tree';
import type { MergeClause, Statement } from '#ir/source-tree';
import { transformKinds } from '#ir/traverse';
import type { Span } from '#text';
import type { Mistake } from '../mistakes.js';

export interface WriteMutant {
  readonly mistake: Pick<Mistake, 'code' | 'message'>;
  readonly statement: Statement;
  readonly span: Span;
}

const MESSAGES = {
  'kept-rows': 'Rows that the source replaces are kept beside the new ones.',
  'lost-rows': 'The whole table is replaced, where the source replaces only some of its rows.',
  'dropped-clause': 'This clause has no effect in the translation.',
  'clause-order': 'The clauses are tried in another order. A row takes the first that fits it.',
  'dropped-assignment': 'This column is not set.',
  'replaced-rows': 'The old rows are removed, where the source only adds to them.',
  'null-condition': 'A row for which this condition is NULL is written too.',
  'assignment-order':
    'This reads a value that the statement has just assigned, where the source reads the old one.',
};

function mutant(code: keyof typeof MESSAGES, statement: Statement, span: Span): WriteMutant {
  return { mistake: { code, message: MESSAGES[code] }, statement, span };
}

export function writeMutants(statement: Statement): WriteMutant[] {
  if (statement.kind === 'insert') return ofInsert(statement);
  if (statement.kind === 'merge')
    return statement.clauses.flatMap((it, at) => ofClause(it, at, statement));
  if (statement.kind !== 'update') return [];
  return withFewer(statement.assignments, (assignments) => ({ ...statement, assignments }));
}

/** Mistakes that often change nothing, and so explain a fault but say nothing of a search's strength. */
export function rarerWriteMutants(statement: Statement): WriteMutant[] {
  switch (statement.kind) {
    case 'insert': {
      const { overwrite, upsertKey, span } = statement;
      if (overwrite || upsertKey) return [];
      return [mutant('replaced-rows', { ...statement, overwrite: true }, span)];
    }
    case 'update':
    case 'delete':
      return ofPart(statement, (changed) => changed);
    case 'merge':
      return statement.clauses.flatMap((clause, at) =>
        ofPart(clause, (it) => ({ ...statement, clauses: statement.clauses.with(at, it) })),
      );
    default:
      return [];
  }
}

function ofPart<Part extends { where?: Expression; assignments?: readonly Assignment[] }>(
  part: Part,
  having: (changed: Part) => Statement,
): WriteMutant[] {
  const { where, assignments = [] } = part;
  // MySQL assigns from left to right.
  const inTurn = assignments.flatMap((assignment, at) => {
    const earlier = assignments.slice(0, at);
    const expression = transformKinds(assignment.expression, {
      column: (it) => earlier.find(({ column }) => column === it.column)?.expression ?? it,
    });
    if (expression === assignment.expression) return [];
    const changed = assignments.with(at, { ...assignment, expression });
    return mutant('assignment-order', having({ ...part, assignments: changed }), assignment.span);
  });
  if (where === undefined) return inTurn;
  const orNull = having({ ...part, where: test('or', where, test('isNull', where)) });
  return [...inTurn, mutant('null-condition', orNull, where.span)];
}

function ofInsert(insert: Insert): WriteMutant[] {
  const { overwrite, replaces, upsertKey, span } = insert;
  const appending = { ...insert, overwrite: false, replaces: undefined, upsertKey: undefined };
  return [
    ...(overwrite || upsertKey ? [mutant('kept-rows', appending, span)] : []),
    ...(replaces || upsertKey
      ? [mutant('lost-rows', { ...appending, overwrite: true }, span)]
      : []),
  ];
}

function ofClause(clause: MergeClause, at: number, merge: Merge): WriteMutant[] {
  const { clauses } = merge;
  const having = (others: readonly MergeClause[]): Merge => ({ ...merge, clauses: others });
  const next = clauses[at + 1];
  const swapped =
    next?.when === clause.when ? [having(clauses.toSpliced(at, 2, next, clause))] : [];
  return [
    mutant('dropped-clause', having(clauses.toSpliced(at, 1)), clause.span),
    ...swapped.map((it) => mutant('clause-order', it, clause.span)),
    ...withFewer(clause.assignments, (assignments) =>
      having(clauses.with(at, { ...clause, assignments })),
    ),
  ];
}

function withFewer(
  all: readonly Assignment[],
  having: (assignments: readonly Assignment[]) => Statement,
): WriteMutant[] {
  return all.flatMap(({ column, expression, span }, at) => {
    const keepsValue = expression.kind === 'column' && expression.column === column;
    const isNull = expression.kind === 'literal' && expression.value === null;
    return keepsValue || isNull
      ? []
      : mutant('dropped-assignment', having(all.toSpliced(at, 1)), span);
  });
}
