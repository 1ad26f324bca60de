// Gives a query's output columns other names or types, with no subquery unless one is needed.
import { columnFor, derived, select, star } from '#ir/build';
import { changedColumn, isUncounted, type Column } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import { copy, withFields } from '#ir/nodes';
import { changeItems, withNames } from '#ir/output-names';
import type { NamedRelation, Query, Select, SetOperation } from '#ir/source-tree';
import { nodesOf } from '#ir/traverse';
import { sameType, type SqlType } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { NO_SPAN, type Span } from '#text';
import { fold, nameOf, needsSchema, plural, type Environment } from './environment.js';
import { fitted } from './scalar/char.js';
import { coerce } from './scalar/index.js';

export { replaceColumns, spellOut } from '#ir/output-names';

/** Whether the number of the columns is unknown. */
export function hasWildcard(columns: readonly Column[]): boolean {
  return columns.some(isUncounted);
}

/** How many columns come before the first that leaves positions unknown. */
export function countedColumns(columns: readonly Column[]): number {
  return hasWildcard(columns) ? columns.findIndex(isUncounted) : Infinity;
}

/** `SELECT * FROM relation`. */
export function selectAll(from: NamedRelation, span = NO_SPAN): Select {
  return copy(select([star(from.columns)], from), { span });
}

/** `SELECT * FROM (query)`. The CTEs stay in front. */
export function selectAllOf(query: Query): Select {
  const from = derived(copy(query, { ctes: [] }));
  return copy(selectAll(from, query.span), { ctes: query.ctes });
}

export function hasColumnCount(
  names: readonly syntax.Identifier[],
  count: number,
  span: Span,
  env: Environment,
): boolean {
  if (names.length === count) return true;
  const message = `This gives ${plural(names.length, 'name')} to ${plural(count, 'column')}.`;
  env.diagnostics.error('column-list-arity', span, message, 'Give one name for each column.');
  return false;
}

/** Applies the column list of a CTE, a view or an alias. */
export function renameOutputs(
  query: Query,
  names: readonly syntax.Identifier[],
  span: Span,
  env: Environment,
): Query {
  const columns = outputColumns(query);
  if (hasWildcard(columns)) {
    needsSchema(env, span, 'What these names stand for');
    return query;
  }
  hasColumnCount(names, columns.length, span, env);
  const texts = names.map((name) => nameOf(name, env));
  return withNames(query, texts);
}

/** Names the second `id` `id0`, and the third `id1`. */
export function numberDuplicates(query: Query, env: Environment): Query {
  const taken = new Set<string>();
  const names = outputColumns(query).map(({ name, wildcard, guard }) => {
    if (guard !== undefined) return name;
    let unique = name;
    for (let n = 0; !wildcard && taken.has(fold(unique, env)); n++) unique = `${name}${n}`;
    taken.add(fold(unique, env));
    return unique;
  });
  return withNames(query, names);
}

/** Converts the output columns to these types, by position. An unknown type changes nothing. */
export function convertOutputs(query: Query, types: readonly SqlType[], env: Environment): Query {
  const counted = countedColumns(outputColumns(query));
  const typeFor = (column: Column, index: number): SqlType | undefined => {
    const type = index < counted ? types[index] : undefined;
    if (type === undefined || type.kind === 'unknown' || column.type.kind === 'unknown')
      return undefined;
    return sameType(type, column.type) ? undefined : type;
  };
  const changing = new Set(outputColumns(query).filter(typeFor));
  if (changing.size === 0) return query;
  if (query.kind === 'setOperation' && isPlainUnionAll(query)) {
    const branches = query.branches.map((branch) => convertOutputs(branch, types, env));
    const columns = query.columns.map((column, index) =>
      changedColumn(column, { type: typeFor(column, index) ?? column.type }),
    );
    return copy(query, { branches, columns });
  }
  const block = query.kind === 'select' && !dependsOn(query, changing) ? query : selectAllOf(query);
  return changeItems(block, (before, index) => {
    const type = typeFor(before.column, index);
    if (type === undefined) return before;
    const expression = coerce(before.expression, type, env);
    const column = columnFor(before.column.name, expression);
    const nullable = column.nullable || before.column.nullable;
    return withFields(before, { expression, column: changedColumn(column, { nullable }) });
  });
}

/** Pads the outputs that go into CHAR(n) columns, by position. */
export function padOutputs(query: Query, targets: readonly Column[]): Query {
  const outputs = outputColumns(query);
  const isShort = (output: Column, index: number): boolean => {
    const length = targets[index]?.text?.fixedLength;
    return length !== undefined && length !== output.text?.fixedLength;
  };
  const changing = new Set(outputs.filter(isShort));
  if (changing.size === 0 || hasWildcard(outputs)) return query;
  const block = query.kind === 'select' && !dependsOn(query, changing) ? query : selectAllOf(query);
  return changeItems(block, (before, index) => {
    const target = targets[index];
    if (target === undefined || !isShort(before.column, index)) return before;
    const column = changedColumn(before.column, { type: target.type, text: target.text });
    return withFields(before, { expression: fitted(before.expression, target), column });
  });
}

function isPlainUnionAll(query: SetOperation): boolean {
  return query.operator === 'union' && query.all && query.orderBy.length === 0;
}

/** Whether the block's rows depend on the present values of these select items. */
export function dependsOn(query: Select, outputs: ReadonlySet<Column>): boolean {
  if (query.distinct) return true;
  const own = query.items.filter((each) => each.kind === 'expression');
  const columns = new Set(own.map(({ column }) => column).filter((column) => outputs.has(column)));
  const values = [...own, ...query.orderBy].map((it) => it.expression).concat(query.qualify ?? []);
  return values.some((value) => nodesOf(value, 'column').some(({ column }) => columns.has(column)));
}
