// The ways in which a rewrite may move clauses: into a step before the block, or one after it.
import { allOf, copy, integer, makeTarget, reference, select as newSelect } from '#ir/build';
import { copyColumn } from '#ir/column';
import { ExpressionMap, ExpressionSet, groupingKeys, isAmong, relationColumns } from '#ir/inspect';
import type { Expression, ExpressionItem, Node, Query, Relation, Select } from '#ir/target-tree';
import { templatedReference } from '#ir/templates';
import { isExpression, mapChildren } from '#ir/traverse';
import type { RewriteContext } from '#target';
import { NO_SPAN } from '#text';
import { replaceColumns } from './columns.js';
import { expressionItems } from './expressions.js';
import { Step } from './step.js';
import { cutsAcross, isOpenItem } from './templates.js';

export interface InputStep {
  readonly name: string;
  /** Computed over FROM. The block reads them as their `column`. */
  readonly items: readonly ExpressionItem[];
  /** Leaves WHERE outside, where it can read the new columns. */
  readonly beforeWhere?: boolean;
}

/** Moves FROM and WHERE into a step that also computes some columns. */
export function wrapInput(select: Select, input: InputStep, context: RewriteContext): Select {
  const [innerWhere, outerWhere] = input.beforeWhere ? [undefined, select.where] : [select.where];
  const outer = copy(select, { from: undefined, where: outerWhere });
  const step = new Step(context);
  step.carry(select.from, outer);
  input.items.forEach((item) => step.addItem(item));
  if (step.items.length === 0) step.lift(integer(1));
  const from = step.finish(input.name, { from: select.from, where: innerWhere });
  return copy(replaceColumns(outer, step.moved), { from });
}

interface RelationStep {
  readonly name: string;
  readonly alias: string | undefined;
  /** Computed over the relation. The block reads them as their `column`. */
  readonly items?: readonly ExpressionItem[];
  readonly finish?: (inner: Select) => Query;
}

/** Moves one relation of FROM into a step of its own, which `finish` may go on to change. */
export function wrapRelation(
  select: Select,
  relation: Relation,
  step: RelationStep,
  context: RewriteContext,
): Select {
  const gap: Relation = makeTarget.values({ rows: [], columns: [], span: NO_SPAN });
  const outer = replaceNode(select, relation, gap);
  const carried = new Step(context);
  carried.carry(relation, outer);
  step.items?.forEach((item) => carried.addItem(item));
  if (carried.items.length === 0) carried.lift(integer(1));
  const inner = carried.finish(step.name, { from: relation });
  const block = newSelect(carried.items, relation);
  const query = step.finish?.(block) ?? block;
  const filled = copy(inner, { query, alias: step.alias, span: relation.span });
  return replaceNode(replaceColumns(outer, carried.moved), gap, filled);
}

export function replaceNode<N extends Node>(root: N, old: Node, replacement: Node): N {
  if (root === old) return replacement as N;
  return mapChildren(root, (child) => replaceNode(child, old, replacement));
}

/** Moves everything up to HAVING into a step, and leaves a block that does not aggregate. */
export function wrapAggregation(
  select: Select,
  options: { readonly havingOutside: boolean },
  context: RewriteContext,
): Select {
  const { from, where, groupBy, having } = select;
  const step = new Step(context);
  const keys = groupingKeys(groupBy ?? []);
  const hidden = [...keys, ...expressionItems(select).map((it) => it.expression)].find(
    (it) => it.kind === 'placeholder' && it.role !== undefined,
  );
  if (hidden !== undefined) throw cutsAcross(hidden.span, 'What this stands for', context);
  const rest = copy(select, { from: undefined, where: undefined, groupBy: undefined });
  const named = expressionItems(select).filter(({ naming }) => naming !== 'invented');
  const names = new ExpressionMap(named.map(({ expression, column }) => [expression, column.name]));
  const keySet = new ExpressionSet(keys);
  const owned = new Set(relationColumns(from));
  const lift = (expression: Expression): Expression => {
    const outer = step.lift(expression, names.get(expression));
    return copy(outer, { span: expression.span });
  };
  const stars = select.items.flatMap((item) => (item.kind === 'star' ? item.columns : []));
  stars.forEach((column) => lift(reference(column)));
  const outer = liftWhere(
    copy(rest, { having: undefined, where: options.havingOutside ? having : undefined }),
    (expression, inSubquery) =>
      (expression.kind === 'aggregate' && !inSubquery) ||
      (expression.kind !== 'literal' && keySet.has(expression)) ||
      // SQLite's mappings may take a key apart, and it lets a group read the columns that are left.
      (expression.kind === 'column' && owned.has(expression.column)),
    lift,
  );
  if (step.items.length === 0) step.lift(integer(1));
  const clauses = { from, where, groupBy, having: options.havingOutside ? undefined : having };
  const grouped = step.finish('grouped', clauses);
  // A key that is a local midnight then still needs no guard against a repeated hour.
  if (context.options.zone !== undefined) context.lineage.include(grouped);
  return copy(replaceColumns(outer, step.moved), { from: grouped });
}

/**
 * Moves everything up to the select items into a step. The block that is left filters by QUALIFY,
 * and then applies DISTINCT, ORDER BY and LIMIT, or all but DISTINCT where that moves too.
 */
export function wrapOutput(
  select: Select,
  options: { readonly name: string; readonly distinctInside?: boolean },
  context: RewriteContext,
): Select {
  const { from, where, groupBy, having, qualify, distinct } = select;
  const step = new Step(context);
  const passed = select.items.map((item) => {
    if (item.kind === 'star') {
      step.addStar(item);
      return { ...item, qualifier: undefined, except: [], span: NO_SPAN };
    }
    const column = item.naming === 'invented' ? item.column : copyColumn(item.column);
    const outer = step.addItem(item);
    const expression = column.wildcard ? templatedReference([column.name], NO_SPAN) : outer;
    return { ...item, expression, column, origin: 'transom', span: NO_SPAN } as const;
  });
  // Only a star can pass on columns that a template writes.
  const items = select.items.some(isOpenItem) ? [step.starOverAll()] : passed;
  const owned = new Set(relationColumns(from));
  const keys = groupingKeys(groupBy ?? []);
  const computed = new ExpressionSet([
    ...keys,
    ...expressionItems(select).map((it) => it.expression),
  ]);
  const isInner = (expression: Expression, inSubquery: boolean): boolean => {
    if (expression.kind === 'column') return isAmong(expression.column, owned);
    if (expression.kind === 'window' || expression.kind === 'aggregate') return !inSubquery;
    if (expression.kind === 'placeholder') return !inSubquery && (expression.path?.length ?? 0) > 1;
    return expression.kind !== 'literal' && computed.has(expression);
  };
  const after = copy(newSelect([], undefined, allOf([qualify])), { orderBy: select.orderBy });
  const lifted = liftWhere(after, isInner, (inner) => copy(step.lift(inner), { span: inner.span }));
  const inside = options.distinctInside === true;
  const clauses = { from, where, groupBy, having, distinct: distinct && inside };
  const { ctes, limit, offset, span } = select;
  return copy(replaceColumns(copy(lifted, { items }), step.moved), {
    from: step.finish(options.name, { ...clauses, span }),
    distinct: distinct && !inside,
    ...{ ctes, limit, offset },
  });
}

/** Replaces the largest expressions that pass the test, in the block and in its subqueries. */
export function liftWhere(
  select: Select,
  passes: (expression: Expression, inSubquery: boolean) => boolean,
  lift: (expression: Expression) => Expression,
): Select {
  const visit = (node: Node, inSubquery: boolean): Node => {
    if (isExpression(node) && node.kind !== 'guarded' && passes(node, inSubquery))
      return lift(node);
    return mapChildren(node, (child) => visit(child, inSubquery || !isExpression(node)));
  };
  return mapChildren(select, (child) => (isExpression(child) ? visit(child, false) : child));
}

/** Puts other expressions in the place of a block's keys, wherever it reads them once grouped. */
export function replaceKeys(
  select: Select,
  keys: readonly Expression[],
  replacement: (index: number) => Expression,
): Select {
  const indexes = new ExpressionMap(keys.map((key, index) => [key, index]));
  const indexOf = (expression: Expression): number => indexes.get(expression) ?? -1;
  const replaced = liftWhere(
    copy(select, { where: undefined }),
    (expression, inSubquery) =>
      (expression.kind === 'aggregate' && !inSubquery) || indexOf(expression) >= 0,
    (expression) => {
      const index = indexOf(expression);
      return index < 0 ? expression : copy(replacement(index), { span: expression.span });
    },
  );
  return copy(replaced, { where: select.where });
}

export function crossJoin(left: Relation, right: Relation): Relation {
  const step = { type: 'cross', relation: right, span: NO_SPAN } as const;
  return left.kind === 'join'
    ? copy(left, { steps: [...left.steps, step] })
    : makeTarget.join({ first: left, steps: [step], span: left.span });
}

/** Once its steps are in place, the block takes up the condition that waited for them. */
export function withLaterWhere(select: Select): Select {
  return copy(select, { where: allOf([select.where, select.laterWhere]), laterWhere: undefined });
}
