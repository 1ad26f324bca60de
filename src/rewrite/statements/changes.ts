// UPDATE and DELETE.
import { boolean, copy, exists, integer, item, makeTarget, select } from '#ir/build';
import { copyColumn } from '#ir/column';
import { exposedName } from '#ir/inspect';
import { transformStatement } from '#ir/statement-parts';
import { sameName } from '#ir/stored-row';
import type {
  Assignment,
  Change,
  Delete,
  Expression,
  NamedRelation,
  Statement,
  Table,
  Update,
} from '#ir/target-tree';
import type { ChangeRules } from '#target';
import { NO_SPAN } from '#text';
import { usedColumns } from '../blocks/columns.js';
import type { StatementContext } from './context.js';
import { selectAll, stage } from './staging.js';
import { completeAssignments } from './written-values.js';

export function existsIn(relation: NamedRelation, where: Expression | undefined): Expression {
  return exists(select([item('one', integer(1))], relation, where));
}

export function changeRules({ kind, target }: Change, context: StatementContext): ChangeRules {
  const rules = context.rules.changes ?? context.refuse(kind.toUpperCase());
  if (rules.requires !== undefined) {
    const message = `Assumed that the table is ${rules.requires}.`;
    const help = 'For any other table, write its new rows with INSERT OVERWRITE.';
    context.warn('needs-row-changes', message, help, target.name.span);
  }
  return rules;
}

export function rewriteDelete(statement: Delete, context: StatementContext): Statement {
  return adapted(statement, changeRules(statement, context), context);
}

export function rewriteUpdate(given: Update, context: StatementContext): Statement[] {
  const rules = changeRules(given, context);
  const { target } = given;
  if (given.source !== undefined && rules.secondTable === undefined) {
    context.refuse('an UPDATE that reads a second table');
  }
  const all = completeAssignments(given.assignments, 'update', given, context);
  if (all.length === 0) context.refuse('an UPDATE of generated columns alone', 'Remove it.');
  const assignments = rules.assignsInOrder ? readersFirst(all, context) : all;
  const update = adapted({ ...given, assignments }, rules, context);
  if (rules.ownTable !== 'copy' || !given.readsTarget) return [update];

  const snapshot = stage(selectAll(anotherMention(target)), target.name, 'before', context);
  const overCopy = mapOwnTable(update, (table) =>
    copy(table, { name: snapshot.name, alias: exposedName(table) }),
  );
  if (overCopy === update) {
    const help = 'Read the table itself, or copy the view to a table first.';
    context.refuse('an UPDATE whose values read its own table through a view', help);
  }
  return snapshot.around([overCopy]);
}

function anotherMention(table: Table): Table {
  const columns = table.columns.map((column) => copyColumn(column));
  return copy(table, { alias: undefined, columns, computed: [], span: NO_SPAN });
}

/** Changes each other mention of the table that the statement changes. */
export function mapOwnTable<C extends Change>(
  statement: C,
  change: (table: Table) => NamedRelation,
): C {
  const { target } = statement;
  const last = (table: Table): string => table.name.parts.at(-1)?.text ?? '';
  const isOwn = (table: Table): boolean =>
    table.name.key === target.name.key ||
    (sameName(last(table), last(target)) && table.name.parts.length !== target.name.parts.length);
  return transformStatement(statement, (node) =>
    node.kind === 'table' && node.columns !== target.columns && isOwn(node) ? change(node) : node,
  ) as C;
}

function adapted<C extends Update | Delete>(
  given: C,
  rules: ChangeRules,
  context: StatementContext,
): C {
  let statement = given;
  if (rules.needsWhere) statement = { ...statement, where: statement.where ?? boolean(true) };
  if (rules.ownTable === 'subquery') {
    statement = mapOwnTable(statement, (table) => {
      const { columns, span } = table;
      const query = selectAll(anotherMention(table));
      return makeTarget.derived({ query, alias: exposedName(table), columns, span });
    });
  }
  if (rules.alias || statement.target.alias === undefined) return statement;
  // Without its alias the table goes by its own name, which no subquery's table may then hide.
  const target = copy(statement.target, { alias: undefined });
  const name = exposedName(target) ?? '';
  return transformStatement({ ...statement, target }, (node) => {
    if (node === target || !('columns' in node) || node.kind === 'setOperation') return node;
    const hides = sameName(exposedName(node) ?? '', name);
    return hides ? copy(node, { alias: context.queries.freshName('other') }) : node;
  }) as C;
}

/** An order in which no value reads a column that has already been assigned. */
function readersFirst(assignments: readonly Assignment[], context: StatementContext): Assignment[] {
  const reads = new Map(assignments.map((each) => [each, usedColumns(each.expression)]));
  const ordered: Assignment[] = [];
  while (reads.size > 0) {
    const next = [...reads.keys()].find(({ column }) =>
      [...reads].every(([other, read]) => other.column === column || !read.has(column)),
    );
    if (next === undefined) {
      const help = 'Write the new values to another table first, and update from that.';
      context.refuse('assignments that each read a column which another one sets', help);
    }
    ordered.push(next);
    reads.delete(next);
  }
  return ordered;
}
