import { blockPass } from '#common/passes/forms';
import { aggregate, conjuncts, copy, integer, test } from '#ir/build';
import { holds, kindSet } from '#ir/facts';
import {
  exactValue,
  hasGroupingSets,
  isAmong,
  relationColumns,
  withoutImplicitCast,
} from '#ir/inspect';
import type { Column, Expression, Node, Query, Relation, Select, Subquery } from '#ir/target-tree';
import { isQuery, mapChildren } from '#ir/traverse';
import { arrayType } from '#ir/types';
import { usedColumns } from '#rewrite/blocks/columns';
import { expressionsIn, windowCallsIn } from '#rewrite/blocks/expressions';
import { withItemsInlined } from '#rewrite/blocks/helpers';
import { always, fn, typed, type RewriteContext } from '#target';
import type { Span } from '#text';

export const correlatedSubqueries = blockPass({
  name: 'correlated-subqueries',
  summary:
    'Trino runs a correlated subquery only where it can turn it into a join. A few other shapes ' +
    'are rewritten so that it can, and the rest are refused.',
  occursIn: { subquery: always, derived: ({ lateral }) => lateral === true },
  change: withRunnableSubqueries,
});

/** The columns of the block around a subquery. */
class Outer {
  private readonly columns: ReadonlySet<Column>;

  constructor(select: Select) {
    this.columns = new Set(relationColumns(select.from));
  }

  isReadBy(node: Node | undefined): boolean {
    return [...usedColumns(node)].some((column) => isAmong(column, this.columns));
  }

  /** Whether the condition only says that an inner column equals an outer one. */
  isEquality(condition: Expression): boolean {
    if (condition.kind !== 'call' || condition.name !== 'equal') return false;
    const sides = condition.args.map(withoutImplicitCast);
    return (
      sides.every(({ kind }) => kind === 'column') && sides.some((side) => !this.isReadBy(side))
    );
  }

  /** The conditions that read the outer row. Undefined where anything else in FROM or WHERE does. */
  conditionsOf(select: Select): Expression[] | undefined {
    const inFrom = select.from === undefined ? [] : this.conditionsIn(select.from);
    if (inFrom === undefined || select.ctes.some(({ query }) => this.isReadBy(query)))
      return undefined;
    const all = [...inFrom, ...conjuncts(select.where)].filter((it) => this.isReadBy(it));
    const isNested = (it: Expression): boolean =>
      [it, ...expressionsIn(it)].some((inner) => inner.kind === 'subquery' && this.isReadBy(inner));
    // A subquery in WHERE becomes a join, which may not stand above a correlated FROM.
    const filtersByJoin = inFrom.length > 0 && select.where && holds(select.where, INNER_QUERIES);
    return filtersByJoin || all.some(isNested) ? undefined : all;
  }

  private conditionsIn(relation: Relation): Expression[] | undefined {
    if (!this.isReadBy(relation)) return [];
    if (relation.kind === 'derived') {
      const { query } = relation;
      if (query.kind !== 'select' || this.isReadBy(outputOf(query))) return undefined;
      const conditions = this.conditionsOf(query);
      if (isPlain(query)) return conditions;
      const hasKeys = Boolean(query.groupBy?.length) && !hasGroupingSets(query.groupBy);
      const isGrouped = hasKeys && isPlain(copy(query, { groupBy: undefined }));
      return isGrouped && conditions?.every((it) => this.isEquality(it)) ? conditions : undefined;
    }
    if (relation.kind !== 'join') return undefined;
    if (!relation.steps.every(({ type }) => ['inner', 'cross', 'comma'].includes(type)))
      return undefined;
    const sides = [relation.first, ...relation.steps.map((step) => step.relation)];
    if (sides.some((side) => this.isReadBy(side))) return undefined;
    return relation.steps.flatMap(({ on }) => conjuncts(on));
  }
}

/** The clauses after WHERE. */
function outputOf(select: Select): Select {
  return copy(select, { ctes: [], from: undefined, where: undefined });
}

/** Whether the block gives one row for each row that passes WHERE. */
export function isPlain(select: Select): boolean {
  const { groupBy, distinct, limit, offset } = select;
  return !groupBy && !distinct && !limit && !offset && windowCallsIn(select).length === 0;
}

function isOneRow({ groupBy, having, limit, offset }: Select): boolean {
  return groupBy?.length === 0 && !having && !limit && !offset;
}

type Use = Subquery['test'] | 'lateral';

function canRun(query: Query, use: Use, outer: Outer): boolean {
  if (query.kind !== 'select' || query.offset || windowCallsIn(query).length > 0) return false;
  const { from, where, groupBy, having, limit, distinct } = query;
  if (from === undefined && !where) return isPlain(query) && use !== 'in';
  if (from?.kind === 'unnest' && outer.isReadBy(from)) {
    const isRows = use === 'lateral' && isPlain(query);
    return (
      !where &&
      !outer.isReadBy(outputOf(query)) &&
      (isRows || (use === 'scalar' && isOneRow(query)))
    );
  }
  const conditions = outer.conditionsOf(query);
  if (conditions === undefined || hasGroupingSets(groupBy)) return false;
  if (isPlain(query)) return use === 'exists' || !outer.isReadBy(outputOf(query));
  if (use === 'in' || outer.isReadBy(outputOf(query))) return false;
  if (isOneRow(query)) return use !== 'exists' && !distinct;
  if (!conditions.every((condition) => outer.isEquality(condition))) return false;
  if (groupBy?.length === 0 || (having && use !== 'exists')) return false;
  return (
    limit === undefined ||
    (!groupBy && !distinct && (use === 'lateral' || exactValue(limit) === 1n))
  );
}

/** The same subquery in a shape that Trino is more likely to run. */
function simplified(node: Subquery): Expression {
  const { query, operands } = node;
  if (query.kind !== 'select' || query.offset) return node;
  const { groupBy, limit, items } = query;
  const [only] = items;
  const [operand] = operands;
  const takesAny = limit === undefined || (exactValue(limit) ?? 0n) > 0n;
  if (node.test === 'exists' && !groupBy && takesAny) {
    return copy(node, { query: copy(query, { distinct: false, orderBy: [], limit: undefined }) });
  }
  if (items.length !== 1 || only?.kind !== 'expression') return node;
  if (node.test === 'in' && operand && isOneRow(query)) {
    const value = copy(node, { test: 'scalar', operands: [], type: only.column.type });
    return test('equal', operand, value);
  }
  if (node.test === 'in' && !limit)
    return copy(node, { query: copy(query, { distinct: false, orderBy: [] }) });
  if (node.test !== 'scalar' || exactValue(limit) !== 1n) return node;
  if (!isPlain(copy(query, { limit: undefined }))) return node;
  // The first row in an order is also the first element of an ordered array.
  const orderBy = query.orderBy.map((key) => ({
    ...key,
    expression: withItemsInlined(key.expression, query),
  }));
  const all = copy(aggregate('collectWithNulls', [only.expression], arrayType(only.column.type)), {
    orderBy,
  });
  const first = { ...only, expression: typed(only.column.type, fn('element_at', all, integer(1))) };
  return copy(node, {
    query: copy(query, { items: [first], groupBy: [], orderBy: [], limit: undefined }),
  });
}

const INNER_QUERIES = kindSet('subquery', 'derived');

function withRunnableSubqueries(select: Select, context: RewriteContext): Select {
  if (!holds(select, INNER_QUERIES)) return select;
  const outer = new Outer(select);
  const help = 'Write it as a join with a grouped or ranked CTE.';
  const refuse = (span: Span): never =>
    context.refuse(span, 'a correlated subquery of this shape', help);
  const visit = (node: Node): Node => {
    if (node.kind === 'derived' && node.lateral && outer.isReadBy(node.query)) {
      return canRun(node.query, 'lateral', outer) ? node : refuse(node.span);
    }
    if (isQuery(node) || !holds(node, INNER_QUERIES)) return node;
    const visited = mapChildren(node, visit);
    if (visited.kind !== 'subquery' || !outer.isReadBy(visited.query)) return visited;
    if (canRun(visited.query, visited.test, outer)) return visited;
    const other = simplified(visited);
    const inner = [other, ...expressionsIn(other)].findLast(
      (it) => it.kind === 'subquery' && it.span === visited.span,
    );
    return inner?.kind === 'subquery' && canRun(inner.query, inner.test, outer)
      ? other
      : refuse(node.span);
  };
  return mapChildren(select, visit);
}
