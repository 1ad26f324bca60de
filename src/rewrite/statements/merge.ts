// MERGE, and the DELETE, UPDATE and INSERT that do its work where a target has none.
import {
  allOf,
  call,
  conjuncts,
  copy,
  item,
  makeTarget,
  nullLiteral,
  reference,
  select,
  star,
  test,
} from '#ir/build';
import { exposedName, isVolatile } from '#ir/inspect';
import { deletesEveryMatch, partsOf } from '#ir/statement-parts';
import type {
  Assignment,
  Column,
  Expression,
  Insert,
  Merge,
  MergeClause,
  Statement,
  Table,
} from '#ir/target-tree';
import { nodesOf } from '#ir/traverse';
import { BOOLEAN } from '#ir/types';
import { NO_SPAN } from '#text';
import { usedColumns } from '../blocks/columns.js';
import { changeRules, existsIn, mapOwnTable } from './changes.js';
import type { StatementContext } from './context.js';
import { ctesReadBy } from './ctes.js';
import { guardValues } from './merge-guards.js';
import { noteSteps, selectAll, stage } from './staging.js';
import { completeAssignments } from './written-values.js';

const DECLARE_TARGET = 'Declare the table with CREATE TABLE, or name the columns.';

export function rewriteMerge(merge: Merge, context: StatementContext): Statement[] {
  const rules = context.rules.merge;
  const { secondTable } = changeRules(merge, context);
  if (rules?.deletesOnce && deletesEveryMatch(merge)) {
    const { ctes, target, definition, source, on, span } = merge;
    if (merge.clauses.length === 1 && !hasRandomValue(merge)) {
      const where = existsIn(source, on);
      return context.rewrite({ kind: 'delete', ctes, target, definition, where, span });
    }
    const message = `Assumed that no two rows of the source match one row of the table: ${context.queries.target.title} fails there, and the source deletes it.`;
    context.warn('assumed-one-match', message, 'Keep one source row for each key.', on.span);
  }
  const needsBySource = merge.clauses.some(({ when }) => when === 'notMatchedBySource');
  if (rules !== undefined && (rules.bySource || !needsBySource)) {
    const native = {
      ...merge,
      clauses: merge.clauses.map((it) => nativeClause(it, merge, context)),
    };
    if (!rules.computesAllClauses) return [native];
    return [{ ...native, clauses: native.clauses.map((it) => guardValues(it, native)) }];
  }
  if (rules === undefined && secondTable === undefined) context.refuse('MERGE');
  if (merge.clauses.some(isOpen)) refuseOpen(context);
  const own = { ...merge, ctes: [], source: merge.target };
  if (mapOwnTable(own, (table) => copy(table, {})) !== own) {
    const help = 'Move that subquery into the source.';
    context.refuse('a MERGE whose conditions or values read its own table', help);
  }
  noteSteps('The MERGE', context);
  if (!merge.readsTarget && !hasRandomValue(merge)) return inSteps(merge, context);

  const { source, target } = merge;
  const ctes = ctesReadBy([source], merge.ctes);
  const query = copy(select([star(source.columns)], source), { ctes });
  const rows = stage(query, target.name, 'source', context);
  const staged: Table = copy(rows.read(), { alias: exposedName(source), columns: source.columns });
  return rows.around(inSteps({ ...merge, source: staged }, context));
}

function isOpen({ all, assignments }: MergeClause): boolean {
  return all === true && assignments.length === 0;
}

function refuseOpen(context: StatementContext): never {
  return context.refuse('* in a MERGE whose columns are not known', DECLARE_TARGET);
}

function nativeClause(clause: MergeClause, merge: Merge, context: StatementContext): MergeClause {
  const { all, ignoresExtraColumns } = context.rules.merge ?? {};
  if (clause.action === 'delete') return clause;
  if (isOpen(clause)) {
    if (all === undefined) refuseOpen(context);
    const message = 'Assumed that the table has a column for each one of the source.';
    if (!ignoresExtraColumns) context.warn('assumed-columns', message, DECLARE_TARGET, clause.span);
    return clause;
  }
  const assignments = completeAssignments(clause.assignments, clause.action, merge, context);
  const isPlain = !merge.definition?.some(({ generated }) => generated);
  if (!clause.all || !ignoresExtraColumns || !isPlain)
    return { ...clause, all: false, assignments };
  context.kept.push(clause.span);
  return { ...clause, assignments: [] };
}

function hasRandomValue(merge: Merge): boolean {
  const parts = partsOf({ ...merge, clauses: [], definition: undefined });
  return parts.some((part) => nodesOf(part, 'call').some(isVolatile));
}

/**
 * What becomes of a row of the target hangs on that row and the source alone, so the deletions can
 * come first. The new rows are worked out before any step that could make them match or not.
 */
function inSteps(merge: Merge, context: StatementContext): Statement[] {
  const { ctes, target, definition, source, on, span } = merge;
  const head = { ctes, target, definition, span };
  const keys = usedColumns(on);
  const clausesFor = (when: MergeClause['when']): MergeClause[] =>
    merge.clauses.filter((it) => it.when === when);
  const [matched, unmatched] = [clausesFor('matched'), clausesFor('notMatchedBySource')];
  const hasNoSource = test('not', existsIn(source, on));
  const old = (column: Column): Expression => reference(column);
  const steps: Statement[] = [];

  for (const where of deletions(unmatched)) {
    steps.push({ kind: 'delete', ...head, where: allOf([hasNoSource, where]) });
  }
  const lonely = combined(unmatched, old);
  if (lonely?.assignments.some(({ column }) => keys.has(column))) {
    context.refuse('WHEN NOT MATCHED BY SOURCE that sets a column of ON', 'Use a separate UPDATE.');
  }
  if (lonely)
    steps.push({ kind: 'update', ...head, ...lonely, where: allOf([hasNoSource, lonely.where]) });
  if (context.rules.merge !== undefined) {
    const clauses = merge.clauses.filter(({ when }) => when !== 'notMatchedBySource');
    if (clauses.length > 0) steps.push({ ...merge, clauses });
    return steps.flatMap(context.rewrite);
  }

  const removals = deletions(matched);
  for (const where of removals) {
    steps.push({ kind: 'delete', ...head, where: existsIn(source, allOf([on, where])) });
  }
  const changes = combined(matched, old);
  const assignments = changes?.assignments.filter((each) => !keepsKey(each, on)) ?? [];
  if (assignments.length > 0) {
    const where = allOf([on, changes?.where]);
    steps.push({ kind: 'update', ...head, assignments, source, where });
  }
  const insert = insertion(merge, clausesFor('notMatched'), context);
  const movesKeys = removals.length > 0 || assignments.some(({ column }) => keys.has(column));
  if (insert === undefined || !movesKeys) {
    return [...steps, ...(insert ? [insert] : [])].flatMap(context.rewrite);
  }
  const rows = stage(insert.query, target.name, 'new', context);
  steps.push({ ...insert, query: selectAll(rows.read()) });
  return rows.around(steps.flatMap(context.rewrite));
}

/** For each clause that deletes, when it is the first to fit. */
function deletions(clauses: readonly MergeClause[]): (Expression | undefined)[] {
  return clauses.flatMap(({ action, where }, index) => {
    const earlier = clauses.slice(0, index).filter((it) => it.action !== 'delete');
    if (action !== 'delete' || earlier.some((it) => it.where === undefined)) return [];
    const passed = earlier.map((it) => it.where && test('not', test('isTrue', it.where)));
    return [allOf([...passed, where])];
  });
}

/** The clauses that write values, as one. `otherwise` is for a column that a clause leaves out. */
function combined(
  all: readonly MergeClause[],
  otherwise: (column: Column) => Expression,
): { assignments: Assignment[]; where?: Expression } | undefined {
  const clauses = all.filter(({ action }) => action !== 'delete');
  const [first, second] = clauses;
  if (first === undefined) return undefined;
  if (second === undefined) return { assignments: [...first.assignments], where: first.where };
  const columns = new Set(clauses.flatMap((it) => it.assignments.map(({ column }) => column)));
  const assignments = [...columns].map((column): Assignment => {
    const values = clauses.map(
      (clause) =>
        clause.assignments.find((it) => it.column === column)?.expression ?? otherwise(column),
    );
    const arms = clauses.slice(0, -1).flatMap(({ where }, index) => {
      const then = values[index];
      return where && then ? [{ when: where, then }] : [];
    });
    const { type } = column;
    const choice = makeTarget.case({ arms, otherwise: values.at(-1), type, span: NO_SPAN });
    return { column, expression: choice, span: NO_SPAN };
  });
  const conditions = clauses.flatMap(({ where }) => where ?? []);
  const where = conditions.length < clauses.length ? undefined : call('or', conditions, BOOLEAN);
  return { assignments, where };
}

/** Whether it gives a column the value that ON has just found it to have. */
function keepsKey({ column, expression }: Assignment, on: Expression): boolean {
  if (expression.kind !== 'column') return false;
  return conjuncts(on).some((term) => {
    if (term.kind !== 'call' || (term.name !== 'equal' && term.name !== 'notDistinct'))
      return false;
    const sides = term.args.map((arg) => (arg.kind === 'column' ? arg.column : undefined));
    return sides.includes(column) && sides.includes(expression.column);
  });
}

function insertion(
  { ctes, target, definition, source, on, span }: Merge,
  clauses: readonly MergeClause[],
  context: StatementContext,
): Insert | undefined {
  const row = combined(clauses, ({ name, type }) => {
    const declared = definition?.find((column) => column.name === name);
    if (declared === undefined || declared.identity || declared.generated) {
      const help = 'Give each the same.';
      context.refuse('INSERT clauses of a MERGE that fill different columns', help);
    }
    return declared.default ?? nullLiteral(type);
  });
  if (row === undefined) return undefined;
  const items = row.assignments.map(({ column, expression }) => item(column.name, expression));
  const block = select(items, source, allOf([test('not', existsIn(target, on)), row.where]));
  const query = copy(block, { ctes: ctesReadBy([block], ctes) });
  const columns = row.assignments.map(({ column }) => column.name);
  return { kind: 'insert', table: target.name, definition, columns, query, overwrite: false, span };
}
