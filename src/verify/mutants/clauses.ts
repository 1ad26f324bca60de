// Mistakes in the clauses of a query.
import { freeColumns } from '#interpret/dependencies';
import { aggregate, allOf, boolean, conjuncts, copy, derived, item, literal } from '#ir/build';
import { make, reference, select, test } from '#ir/build';
import { exactValue, hasGroupingSets, relationColumns, sameExpression } from '#ir/inspect';
import type { Expression, Grouping, JoinStep, JoinType, Query, Select } from '#ir/source-tree';
import type { SetOperation } from '#ir/source-tree';
import { isExpression, isQuery, mapChildren, nodesOf, type Node } from '#ir/traverse';
import { BOOLEAN } from '#ir/types';
import type { Changes } from './index.js';

/** Beside those of the familiar `join-type`. */
const OTHER_JOINS: Partial<Record<JoinType, JoinType>> = {
  inner: 'right',
  left: 'full',
  right: 'full',
  semi: 'inner',
};

/** A condition on the right side of a left join, moved from ON to WHERE or back. */
function movedConditions(block: Select): Select[] {
  const { from } = block;
  if (from?.kind !== 'join') return [];
  const where = conjuncts(block.where);
  return from.steps.flatMap((step, at) => {
    if (step.type !== 'left' || step.on === undefined || step.asOf) return [];
    const on = conjuncts(step.on);
    const own = relationColumns(step.relation);
    const changed = (inOn: readonly Expression[], inWhere: readonly Expression[]): Select => {
      const steps = from.steps.with(at, { ...step, on: allOf(inOn) ?? boolean(true) });
      return copy(block, { from: copy(from, { steps }), where: allOf(inWhere) });
    };
    const readsOnlyOwn = (it: Expression): boolean => freeColumns(it).every((c) => own.includes(c));
    return [
      ...on.slice(1).map((it) => changed(without(on, it), [...where, it])),
      ...where.filter(readsOnlyOwn).map((it) => changed([...on, it], without(where, it))),
    ];
  });
}

/** A condition that is applied after the windows, which then see the rows that it drops. */
function movedPastWindows(block: Select): Select[] {
  const hasWindow = (it: Expression): boolean => nodesOf(it, 'window').length > 0;
  const values = block.items.flatMap((it) => (it.kind === 'star' ? [] : it.expression));
  const [before, after] = [conjuncts(block.where), conjuncts(block.qualify)];
  if (block.groupBy || ![...values, ...after].some(hasWindow)) return [];
  return before.map((it) =>
    copy(block, { where: allOf(without(before, it)), qualify: allOf([...after, it]) }),
  );
}

/** NOT IN for EXCEPT, which gives no row once a NULL is among those to take away. */
function exceptAsNotIn(node: SetOperation): SetOperation[] {
  const [kept, removed] = node.branches;
  if (node.operator !== 'except' || node.columns.length !== 1 || !kept || !removed) return [];
  const rows = derived(kept);
  const operands = rows.columns.map((it) => reference(it));
  const { span } = node;
  const isIn = make.subquery({ test: 'in', operands, query: removed, type: BOOLEAN, span });
  const items = operands.map((it) => item(it.column.name, it));
  return [copy(node, { branches: node.branches.with(0, select(items, rows, test('not', isIn))) })];
}

function without<T>(items: readonly T[], item: T): T[] {
  return items.filter((it) => it !== item);
}

/** Where the later clauses read the key that is gone, they get its least value. */
function withoutKey(block: Select, dropped: Grouping): Select[] {
  if (dropped.kind !== 'key' || dropped.expression.kind === 'literal') return [];
  const key = dropped.expression;
  const groupBy = without(block.groupBy ?? [], dropped);
  const replace = (node: Node): Node => {
    if (!isExpression(node) || node.kind === 'aggregate') return node;
    if (sameExpression(node, key)) return aggregate('min', [key], key.type);
    const isKept = groupBy.some((it) => it.kind === 'key' && sameExpression(it.expression, node));
    return isKept ? node : mapChildren(node, replace);
  };
  const later = mapChildren(copy(block, { where: undefined, groupBy: undefined }), replace);
  return [copy(later, { where: block.where, groupBy })];
}

function otherGroupings(block: Select): Select[] {
  const { groupBy = [], from } = block;
  // The bounds of a window are several keys, each of which settles the others.
  if (from?.kind === 'timeWindow') return [];
  if (!hasGroupingSets(groupBy)) return groupBy.flatMap((key) => withoutKey(block, key));
  return groupBy.flatMap((element, at) => {
    if (element.kind === 'key' || element.kind === 'sets' || element.lists.length < 2) return [];
    const kind = element.kind === 'cube' ? 'rollup' : 'cube';
    return [copy(block, { groupBy: groupBy.with(at, { ...element, kind }) })];
  });
}

function otherLimits(query: Query): Query[] {
  return (['limit', 'offset'] as const).flatMap((clause) => {
    const written = query[clause];
    const count = exactValue(written);
    if (written === undefined || count === undefined) return [];
    const others = [count - 1n, count + 1n].filter((it) => it >= 0n);
    return others.map((other) => copy(query, { [clause]: literal(other, written.type) }));
  });
}

/**
 * A block with groups, ranks or a column that is likely a key has no repeated rows to remove. Nor
 * has one that only passes on a subquery's rows, unless that subquery has.
 */
function mayRepeatRows({ distinct, groupBy, qualify, items, from }: Select): boolean {
  if (distinct || groupBy || qualify) return false;
  if (from?.kind === 'cte' || from?.kind === 'derived') return false;
  return items.every((item) =>
    item.kind === 'star'
      ? item.columns.every(({ nullable }) => nullable)
      : item.expression.kind === 'literal' || item.column.nullable,
  );
}

export const IN_CLAUSES: Changes = {
  'join-type': ({ node }) =>
    (node.kind === 'join' ? node.steps : []).flatMap((step, at, steps: readonly JoinStep[]) => {
      const type =
        step.on && !step.asOf && freeColumns(step.relation).length === 0 && OTHER_JOINS[step.type];
      return type ? [copy(node, { steps: steps.with(at, { ...step, type }) })] : [];
    }),
  'on-or-where': ({ node }) => (node.kind === 'select' ? movedConditions(node) : []),
  'filter-after-window': ({ node }) => (node.kind === 'select' ? movedPastWindows(node) : []),
  'null-handling': ({ node }) => (node.kind === 'setOperation' ? exceptAsNotIn(node) : []),
  duplicates: ({ node }) =>
    node.kind === 'select' && node.from && mayRepeatRows(node)
      ? [copy(node, { distinct: true })]
      : [],
  'group-key': ({ node }) => (node.kind === 'select' ? otherGroupings(node) : []),
  'partition-key': ({ node, block, isGrouped }) => {
    if (node.kind !== 'window' || node.over.partitionBy.length === 0) return [];
    const { partitionBy: keys } = node.over;
    // A name in place of an id puts namesakes together.
    const name = relationColumns(isGrouped ? undefined : block?.from).find(
      (it) => it.type.kind === 'string' && !keys.some((key) => sameExpression(key, reference(it))),
    );
    const others = [...keys.map((key) => without(keys, key)), ...(name ? [[reference(name)]] : [])];
    return others.map((partitionBy) => copy(node, { over: { ...node.over, partitionBy } }));
  },
  limit: ({ node }) => (isQuery(node) ? otherLimits(node) : []),
  'dropped-branch': ({ node }) =>
    node.kind === 'setOperation'
      ? node.branches.map((it) => copy(node, { branches: without(node.branches, it) }))
      : [],
};
