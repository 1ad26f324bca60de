// What comes before a `|>`, as the FROM of what comes after it.
import { copy, derived, reference } from '#ir/build';
import { containsWindow, ExpressionMap, namedRelations, outputColumns } from '#ir/inspect';
import type { Column, Derived, Expression, Query, Select } from '#ir/source-tree';
import { mapExpressions } from '#ir/traverse';
import type * as syntax from '#syntax/tree/index';
import { needsSchema, type Environment } from '../environment.js';
import { namedSource, type Source } from '../from/relations.js';
import { OpenColumns } from '../names/open-columns.js';
import { qualifiedScope } from '../names/qualifiers.js';
import type { Scope } from '../names/scope.js';
import { selectAll } from '../reshape.js';
import { columnAt, ordinalOf } from '../select/order-by.js';
import { mergedWithInput } from './merge.js';

export function pipeInput(subquery: Derived, env: Environment): Source {
  const relation = asStep(subquery);
  if (relation.alias !== undefined) return namedSource(relation, env);
  return { relation, scope: qualifiedScope(relation.query, relation.columns, env) };
}

function asStep(subquery: Derived): Derived {
  return copy(subquery, { stepName: describe(subquery.query) });
}

/** A name for the rows, after the last thing that is done to them. */
function describe(query: Query): string {
  if (query.kind !== 'select') return 'combined';
  if (query.limit ?? query.offset) return 'limited';
  if (query.groupBy) return 'grouped';
  const values = query.items.flatMap((it) => (it.kind === 'star' ? [] : it.expression));
  if (values.some(containsWindow)) return 'windowed';
  return values.length === 0 && query.where ? 'filtered' : 'selected';
}

/** After AGGREGATE, `GROUP BY 1` counts among the columns of the input. */
export function withNamedKeys(node: syntax.Select, scope: Scope, env: Environment): syntax.Select {
  const { groupBy } = node;
  if (groupBy === undefined) return node;
  const keys = node.items.slice(0, groupBy.items.length).map((item): syntax.SelectItem => {
    const { span } = item.expression;
    const ordinal = ordinalOf(item.expression);
    const column = ordinal === undefined ? undefined : columnAt(ordinal, scope.columns, span, env);
    if (column === undefined) return item;
    const name = { text: column.name, quoted: true, span };
    return { ...item, expression: { kind: 'column', parts: [name], span } };
  });
  return {
    ...node,
    items: [...keys, ...node.items.slice(keys.length)],
    groupBy: { ...groupBy, items: keys.map(({ expression }) => ({ key: expression })) },
  };
}

/** Merges a block with its input where it can. Any block that follows no `|>` stays as it is. */
export function afterPipe(select: Select, env: Environment): Select {
  const { from } = select;
  let block = select;
  if (from?.kind === 'derived' && from.stepName !== undefined) {
    block = mergedWithInput(select, from, env) ?? inOrderOfInput(select, from, env);
  }
  for (const relation of namedRelations(block.from)) {
    if (relation.kind === 'derived' && relation.stepName) checkOpenTables(relation, env);
  }
  return block;
}

/** The rows of a query that has a LIMIT or OFFSET, ready for another. */
export function afterCut(query: Query, env: Environment): Select {
  const from = asStep(derived(copy(query, { ctes: [] })));
  return copy(inOrderOfInput(selectAll(from, query.span), from, env), { ctes: query.ctes });
}

/** Once two tables are one step, only a schema tells the `x` of one from that of the other. */
function checkOpenTables({ columns, span }: Derived, env: Environment): void {
  const wildcards = columns.filter(({ wildcard }) => wildcard);
  const members = wildcards.flatMap(({ members }) => [...(members?.values() ?? [])]);
  const qualified = members.find(({ within = [] }) => within.length < wildcards.length);
  if (qualified) needsSchema(env, span, `After these operators, which ${qualified.name} is meant`);
}

/** Rows keep their order through the operators that take them one by one. */
function inOrderOfInput(select: Select, from: Derived, env: Environment): Select {
  const { query } = from;
  const keepsOrder = select.orderBy.length === 0 && !select.distinct && !select.groupBy;
  if (query.orderBy.length === 0 || !keepsOrder) return select;
  const outside = outputReader(from, env);
  let isLost = false;
  const rewrite = (node: Expression): Expression => {
    const column = outside(node);
    if (column !== undefined) return reference(column, node.span);
    isLost ||= ['column', 'aggregate', 'window', 'subquery', 'placeholder'].includes(node.kind);
    return mapExpressions(node, rewrite);
  };
  const orderBy = query.orderBy.map((key) => ({ ...key, expression: rewrite(key.expression) }));
  if (isLost) {
    const message = 'Assumed that the order of these rows no longer matters after later operators.';
    const help = 'Keep the sort keys among the columns, or sort again later.';
    env.diagnostics.warning('assumed-unordered', from.span, message, help);
    return select;
  }
  const input = (query.limit ?? query.offset) ? query : copy(query, { orderBy: [] });
  return copy(select, { from: copy(from, { query: input }), orderBy });
}

/** Finds the column of a subquery that has the value of an expression inside it. */
function outputReader(
  { query, columns }: Derived,
  env: Environment,
): (node: Expression) => Column | undefined {
  const items = query.kind === 'select' ? query.items : [];
  const outside = new Map(outputColumns(query).map((it, index) => [it, columns[index]]));
  const computed = new ExpressionMap(
    items.flatMap((it) => (it.kind === 'star' ? [] : [[it.expression, it.column] as const])),
  );
  const dropped = new Set(items.flatMap((it) => (it.kind === 'star' ? it.except : [])));
  return (node) => {
    const inner = computed.get(node) ?? (node.kind === 'column' ? node.column : undefined);
    if (inner === undefined || dropped.has(inner)) return undefined;
    const wildcards = (inner.within ?? []).flatMap((it) => outside.get(it) ?? []);
    if (wildcards.length === 0) return outside.get(inner);
    return new OpenColumns(wildcards).find(inner.name, env);
  };
}
