// The columns that queries and relations give.
import type { Column } from './column.js';
import { flatMap } from './lists.js';
import type { Lowered, Phase } from './phase.js';
import type { Join, NamedRelation, Query, Relation, SelectItem, TimeWindow } from './query.js';

export function itemColumns(item: SelectItem<Phase>): readonly Column[] {
  return item.kind === 'star' ? item.columns : [item.column];
}

export function outputColumns(query: Query<Phase>): readonly Column[] {
  return query.kind === 'select' ? flatMap(query.items, itemColumns) : query.columns;
}

export function windowColumns(window: TimeWindow<Phase>): Column[] {
  return [window.start, window.end, ...(window.last === undefined ? [] : [window.last])];
}

/** Every column that the clauses after FROM can read, both sides of a USING column included. */
export function relationColumns(relation: Relation<Phase> | undefined): readonly Column[] {
  if (relation === undefined) return [];
  switch (relation.kind) {
    case 'join':
      return [
        ...relationColumns(relation.first),
        ...flatMap(relation.steps, (step) => [
          ...(step.type === 'semi' || step.type === 'anti' ? [] : relationColumns(step.relation)),
          ...(step.using ?? []).map(({ merged }) => merged),
        ]),
      ];
    case 'timeWindow':
      return [...relationColumns(relation.input), ...windowColumns(relation)];
    case 'statementRows':
      return flatMap(relation.relations, relationColumns);
    default:
      return relation.columns;
  }
}

function joinedRelations<P extends Phase = Lowered>({ first, steps }: Join<P>): Relation<P>[] {
  return [first, ...steps.map((step) => step.relation)];
}

/** The tables, subqueries and so on that a FROM clause is made of, from left to right. */
export function namedRelations<P extends Phase = Lowered>(
  relation: Relation<P> | undefined,
): NamedRelation<P>[] {
  if (relation === undefined) return [];
  if (relation.kind === 'timeWindow') return namedRelations(relation.input);
  if (relation.kind === 'statementRows') return [...relation.relations] as NamedRelation<P>[];
  if (relation.kind !== 'join') return [relation];
  return flatMap(joinedRelations(relation), namedRelations);
}

/** The name that can stand before the dot in a reference to one of the relation's columns. */
export function exposedName(relation: NamedRelation<Phase>): string | undefined {
  if (relation.alias !== undefined) return relation.alias;
  if (relation.kind === 'table') return relation.name.parts.at(-1)?.text;
  return relation.kind === 'cte' ? relation.name : undefined;
}

/** Whether the column is one of these, or an undeclared member of one of their wildcards. */
export function isAmong(column: Column, columns: ReadonlySet<Column>): boolean {
  return columns.has(column) || (column.within?.some((wildcard) => columns.has(wildcard)) ?? false);
}

/** The time windows of a FROM clause, those nearest to the tables first. */
export function timeWindowsIn<P extends Phase = Lowered>(
  relation: Relation<P> | undefined,
): TimeWindow<P>[] {
  if (relation?.kind === 'timeWindow') return [...timeWindowsIn(relation.input), relation];
  if (relation?.kind !== 'join') return [];
  return flatMap(joinedRelations(relation), timeWindowsIn);
}

/** Whether a branch of a set operation needs parentheses around it. */
export function isCompoundBranch(query: Query<Phase>): boolean {
  const { kind, ctes, orderBy, limit, offset, trailing } = query;
  const hasEnding = (limit ?? offset) !== undefined || trailing?.isEnclosed === true;
  return kind !== 'select' || ctes.length + orderBy.length > 0 || hasEnding;
}

/** The FROM of a query that is `SELECT *` and nothing else, apart from any WITH. */
export function soleRelation<P extends Phase = Lowered>(query: Query<P>): Relation<P> | undefined {
  if (query.kind !== 'select' || query.distinct || query.orderBy.length > 0) return undefined;
  const [only, another] = query.items;
  const isStar = only?.kind === 'star' && only.except.length === 0 && only.guard === undefined;
  const { where, groupBy, qualify, limit, offset, trailing } = query;
  const other = another ?? where ?? groupBy ?? qualify ?? limit ?? offset ?? trailing;
  return isStar && other === undefined ? query.from : undefined;
}
