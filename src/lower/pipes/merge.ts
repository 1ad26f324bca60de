// One block in place of two, where the clauses of the second can follow those of the first.
import { allOf, copy, reference } from '#ir/build';
import { copyColumn } from '#ir/column';
import { holds, kindSet, sizeOf } from '#ir/facts';
import { containsAggregate, containsWindow, isAmong, isVolatile } from '#ir/inspect';
import { outputColumns, soleRelation } from '#ir/inspect';
import type { Column, Derived, Expression, ExpressionItem, Select } from '#ir/source-tree';
import type { SelectItem, SortKey, StarItem } from '#ir/source-tree';
import { mapExpressions, nodesOf, transformExpressions } from '#ir/traverse';
import type { Environment } from '../environment.js';
import { OpenColumns } from '../names/open-columns.js';
import { isCallOf } from '../scalar/nodes.js';

/** A value no longer than this is repeated. A longer one keeps the block that names it. */
const LONGEST_REPEATED_VALUE = 5;

const SUBQUERIES = kindSet('subquery');

type Values = ReadonlyMap<Column, Expression>;

export function mergedWithInput(
  outer: Select,
  from: Derived,
  env: Environment,
): Select | undefined {
  const inner = from.query;
  if (inner.kind !== 'select' || from.alias !== undefined) return undefined;
  const rest = copy(outer, { from: undefined });
  if (!isPlain(inner) || !isPlain(outer) || holds(rest, SUBQUERIES)) return undefined;
  if (!canFollow(inner, outer) || readsOwnItems(inner)) return undefined;
  const input = new Input(from, inner, env);
  if (repeatsTooMuch(rest, input)) return undefined;

  const items = outer.items.flatMap((item) => input.itemsFor(item));
  const isStillAggregated = valuesOf(items).some(containsAggregate);
  if (inner.groupBy?.length === 0 && !isStillAggregated) return undefined;
  const { where, groupBy } = mapExpressions(rest, (it) => substitute(it, input.values));
  const losesOrder = outer.orderBy.length > 0 || outer.distinct || groupBy !== undefined;
  const isGrouped = inner.groupBy !== undefined;
  return copy(inner, {
    distinct: inner.distinct || outer.distinct,
    items,
    where: isGrouped ? inner.where : allOf([inner.where, where]),
    groupBy: groupBy ?? inner.groupBy,
    having: isGrouped ? allOf([inner.having, where]) : undefined,
    orderBy: input.sortKeys(losesOrder ? outer.orderBy : inner.orderBy),
    span: outer.span,
  });
}

/** Without a template, or a clause that no pipe operator stands for. */
function isPlain({ ctes, items, qualify, trailing }: Select): boolean {
  const isTemplated = (item: SelectItem): boolean =>
    item.guard !== undefined || (item.kind === 'expression' && item.column.wildcard === true);
  return ctes.length === 0 && (qualify ?? trailing) === undefined && !items.some(isTemplated);
}

function valuesOf(items: readonly SelectItem[]): Expression[] {
  return items.flatMap((item) => (item.kind === 'star' ? [] : item.expression));
}

function hasWindows({ items, orderBy }: Select): boolean {
  return [...valuesOf(items), ...orderBy.map((key) => key.expression)].some(containsWindow);
}

/** Whether each clause of `outer` would still take effect after all those of `inner`. */
function canFollow(inner: Select, outer: Select): boolean {
  const [filters, groups] = [outer.where !== undefined, outer.groupBy !== undefined];
  const readsAllRows = outer.distinct || outer.orderBy.length > 0 || hasWindows(outer);
  if ((inner.limit ?? inner.offset) && (filters || groups || readsAllRows)) return false;
  if ((filters || groups) && (inner.from === undefined || hasWindows(inner))) return false;
  if (groups && inner.groupBy !== undefined) return false;
  const keepsColumns = soleRelation(copy(outer, { where: undefined, orderBy: [] })) !== undefined;
  return keepsColumns || !inner.distinct;
}

function readsOwnItems({ items }: Select): boolean {
  const own = new Set(items.flatMap((item) => (item.kind === 'star' ? [] : item.column)));
  return valuesOf(items).some((it) => nodesOf(it, 'column').some(({ column }) => own.has(column)));
}

function isCostly(value: Expression): boolean {
  return isVolatile(value) || containsWindow(value) || holds(value, SUBQUERIES);
}

/** Whether a long value would be written twice, or a costly one be more than passed on. */
function repeatsTooMuch(outer: Select, { values }: Input): boolean {
  const passed = outer.items.flatMap((item) => {
    if (item.kind === 'star') return item.columns;
    return item.expression.kind === 'column' ? [item.expression.column] : [];
  });
  const computed = copy(outer, {
    items: outer.items.filter((it) => it.kind !== 'star' && it.expression.kind !== 'column'),
    // A key that is an output column is read by its name.
    orderBy: outer.orderBy.filter(
      ({ expression }) => expression.kind !== 'column' || !passed.includes(expression.column),
    ),
  });
  const read = nodesOf(computed, 'column').map(({ column }) => column);
  const seen = new Set<Column>();
  return [...passed, ...read].some((column, index) => {
    const value = values.get(column);
    const isRepeat = seen.size === seen.add(column).size;
    if (value === undefined) return false;
    if (isCostly(value)) return isRepeat || index >= passed.length;
    return isRepeat && sizeOf(value) > LONGEST_REPEATED_VALUE;
  });
}

function substitute(root: Expression, values: Values): Expression {
  return transformExpressions(root, (node) => {
    if (node.kind === 'field') return builtField(node) ?? node;
    const value = node.kind === 'column' ? values.get(node.column) : undefined;
    if (node.kind !== 'column' || value === undefined) return node;
    if (value.kind !== 'column') return value;
    return copy(value, { qualifier: value.qualifier ?? node.qualifier, span: node.span });
  });
}

/** The field of a struct that is built on the spot, such as the start of a time window. */
function builtField({ operand, name }: Expression & { kind: 'field' }): Expression | undefined {
  if (!isCallOf(operand, 'struct') || operand.type.kind !== 'struct') return undefined;
  return operand.args[operand.type.fields.findIndex((field) => field.name === name)];
}

/** The columns of a subquery, in the terms of the block inside it. */
class Input {
  /** For the subquery's columns, and for the output columns of its block. */
  readonly values = new Map<Column, Expression>();
  private readonly sources = new Map<Column, { item: SelectItem; output: Column }>();
  /** The merged block's own columns for those that it passes on. */
  private readonly passed = new Map<Column, Expression>();

  constructor({ columns }: Derived, inner: Select, env: Environment) {
    const outputs = outputColumns(inner);
    const owners = inner.items.flatMap((item): SelectItem[] =>
      item.kind === 'star' ? item.columns.map(() => item) : [item],
    );
    columns.forEach((column, index) => {
      const [item, output] = [owners[index], outputs[index]];
      if (item === undefined || output === undefined) return;
      this.sources.set(column, { item, output });
      this.values.set(column, item.kind === 'star' ? reference(output) : item.expression);
      if (item.kind !== 'star') this.values.set(output, item.expression);
    });
    for (const member of columns.flatMap(({ members }) => [...(members?.values() ?? [])])) {
      const wildcards = (member.within ?? []).flatMap((it) => this.sources.get(it)?.output ?? []);
      const original = new OpenColumns(wildcards).find(member.name, env);
      this.values.set(member, reference(original));
    }
  }

  itemsFor(item: SelectItem): SelectItem[] {
    if (item.kind === 'star') return this.itemsOfStar(item);
    const expression = substitute(item.expression, this.values);
    const read = item.expression.kind === 'column' ? item.expression.column : undefined;
    const source = read && this.sources.get(read)?.item;
    if (read === undefined || source?.kind !== 'expression') return [{ ...item, expression }];
    const naming = item.naming === 'implied' ? source.naming : item.naming;
    return [this.passOn(read, source, { ...item, expression, naming })];
  }

  /** Once the items are known, keys can go by their names. */
  sortKeys(keys: readonly SortKey[]): SortKey[] {
    const values = new Map([...this.values, ...this.passed]);
    return keys.map((key) => ({ ...key, expression: substitute(key.expression, values) }));
  }

  private passOn(column: Column, source: ExpressionItem, item: ExpressionItem): ExpressionItem {
    this.passed.set(column, reference(item.column)).set(source.column, reference(item.column));
    return item;
  }

  private itemsOfStar(star: StarItem): SelectItem[] {
    const dropped = star.except.flatMap((column) => {
      const value = this.values.get(column);
      const isOfStar = this.sources.get(column)?.item.kind !== 'expression';
      return value?.kind === 'column' && isOfStar ? value.column : [];
    });
    const items: SelectItem[] = [];
    let run: { of: StarItem; columns: Column[] } | undefined;
    for (const column of star.columns) {
      const { item, output } = this.sources.get(column) ?? {};
      if (item === undefined || output === undefined) continue;
      if (item.kind === 'expression') {
        const own = this.passed.has(column) ? copyColumn(output) : output;
        items.push(this.passOn(column, item, { ...item, column: own }));
        run = undefined;
        continue;
      }
      if (run?.of !== item) {
        run = { of: item, columns: [] };
        const own = dropped.filter((it) => isAmong(it, new Set(item.columns)));
        items.push({ ...item, columns: run.columns, except: [...item.except, ...own] });
      }
      run.columns.push(output);
    }
    return items;
  }
}
