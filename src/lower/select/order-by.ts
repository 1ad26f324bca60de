import { copy, make, reference, writtenReference } from '#ir/build';
import { ExpressionSet, isAmong, itemColumns, sameExpression } from '#ir/inspect';
import { append, flatMap } from '#ir/lists';
import type { Column, Expression, ExpressionItem, SelectItem, SortKey } from '#ir/source-tree';
import { templatedReference } from '#ir/templates';
import { mapExpressions } from '#ir/traverse';
import { UNKNOWN } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import { changedClause, checkPlacement, lowerValue, type Clause, type Stage } from '../clause.js';
import { fold, needsSchema, plural, quietly, type Environment } from '../environment.js';
import { reportAmbiguous } from '../names/resolve.js';
import { originalOf, Scope } from '../names/scope.js';
import { hasWildcard } from '../reshape.js';
import { isInvalid } from '../scalar/report.js';
import { sortKeys } from '../windows/over.js';
import { describeExpression } from './item-names.js';
import { columnsFirst, firstReading, readsPart } from './readings.js';

export type Ordering = Pick<syntax.Query, 'orderBy' | 'distributeBy' | 'trailing'>;

export interface Outputs {
  readonly columns: readonly Column[];
  /** Empty where the query is not a single block. */
  readonly items: readonly SelectItem[];
  readonly distinct: boolean;
}

export function ordinalOf(node: syntax.Expression): number | undefined {
  const isWhole = node.kind === 'number' && node.suffix === undefined && /^\d+$/.test(node.digits);
  return isWhole ? Number(node.digits) : undefined;
}

/** ALL, as the only key, stands for the select list unless a column has that name. */
export function meansAll(
  node: syntax.GroupKey,
  scope: Scope,
  outputs: readonly Column[],
  env: Environment,
): boolean {
  if (node.kind !== 'column' || node.parts.length > 1) return false;
  const [{ text, quoted }] = node.parts;
  if (text.toLowerCase() !== 'all' || (quoted && scope.isOpen)) return false;
  const key = fold(text, env);
  return scope.known(key).length === 0 && !outputs.some(({ name }) => fold(name, env) === key);
}

/** A position that comes back as written, since a template decides which item it counts to. */
export function keptPosition(
  ordinal: number,
  { columns, items }: Pick<Outputs, 'columns' | 'items'>,
  span: Span,
): Expression | undefined {
  const isTemplated = (item: SelectItem): boolean =>
    item.guard !== undefined || (item.kind === 'expression' && item.column.wildcard === true);
  const before = columns.slice(0, ordinal);
  const first = items.findIndex(isTemplated);
  const isHidden =
    before.some(({ guard }) => guard) ||
    (first !== -1 && items.slice(0, first).flatMap(itemColumns).length < ordinal);
  if (!isHidden) return undefined;
  return make.placeholder({ text: String(ordinal), role: 'position', type: UNKNOWN, span });
}

/** The output column at a position from 1. Reports where there is none. */
export function columnAt(
  ordinal: number,
  columns: readonly Column[],
  span: Span,
  env: Environment,
): Column | undefined {
  const wildcard = columns.findIndex((column) => column.wildcard);
  if (wildcard !== -1 && wildcard < ordinal) return needsSchema(env, span, 'A position after a *');
  const column = columns[ordinal - 1];
  if (column === undefined) {
    const message = `There is no position ${ordinal} in a select list of ${plural(columns.length, 'column')}.`;
    env.diagnostics.error('ordinal-out-of-range', span, message, 'Positions count from 1.');
  }
  return column;
}

/**
 * SORT BY and CLUSTER BY order each partition, and how many there are is the engine's choice. A
 * total order is what they give where there is one.
 */
export function lowerOrder(
  ordering: Ordering,
  block: Clause,
  outputs: Outputs,
  stage: Stage,
): SortKey[] {
  const { env } = block;
  const { orderBy, distributeBy } = ordering;
  if (orderBy === undefined && distributeBy === undefined) return [];
  const items = outputs.items.filter((item) => item.kind === 'expression');
  const read = outputReader(items, outputs.distinct, block);
  const alias = outputNames(outputs, items, read, block);
  const clause = changedClause(block, { alias, aliasHidesTable: true });
  const afterDistinct = outputs.distinct ? overOutputs(items, outputs.columns, block) : undefined;
  const inputs = outputs.distinct ? Scope.EMPTY : block.scope;
  const valuesOf = (key: syntax.Expression): Expression[] =>
    orderBy?.items.length === 1 && meansAll(key, inputs, outputs.columns, env)
      ? allOutputs(outputs.columns, key.span, read, env)
      : sortValues(key, clause, outputs, read);
  const lowerItem = (item: syntax.OrderItem): SortKey[] =>
    flatMap(hiddenAlias(item.expression, items, clause) ?? valuesOf(item.expression), (value) => {
      checkPlacement(value, 'this ORDER BY', stage, env);
      return sortKeys(afterDistinct?.(value) ?? value, item, block);
    });

  const spread = distributeBy?.keys.flatMap(({ expression }) =>
    lowerItem({ expression, span: expression.span }),
  );
  if (distributeBy?.keyword === 'cluster') return spread ?? [];
  if (distributeBy !== undefined) {
    const message = 'DISTRIBUTE BY was dropped: it only says where rows are processed.';
    env.diagnostics.note('distribution-dropped', distributeBy.span, message);
  }
  return flatMap(orderBy?.items ?? [], lowerItem);
}

/** A name that nothing else has may be one that a macro in the select list gives. It stays as written. */
function hiddenAlias(
  key: syntax.Expression,
  items: readonly ExpressionItem[],
  clause: Clause,
): Expression[] | undefined {
  if (key.kind !== 'column' || key.parts.length > 1 || clause.scope.isOpen) return undefined;
  const [{ text, quoted }] = key.parts;
  if (quoted || /^all$/i.test(text) || !items.some(({ column }) => column.wildcard))
    return undefined;
  const known = lowerValue(key, changedClause(clause, { env: quietly(clause.env) }));
  return isInvalid(known) ? [templatedReference([text], key.span)] : undefined;
}

type Reader = (column: Column, span: Span) => Expression;

/** Reads an output column. A time window is read from FROM, so that its struct can come apart. */
function outputReader(
  items: readonly ExpressionItem[],
  distinct: boolean,
  { timeWindow }: Clause,
): Reader {
  const windows = items.filter(({ expression }) => !distinct && timeWindow?.boundsOf(expression));
  return (column, span) => {
    const window = windows.find((item) => item.column === column);
    return window ? copy(window.expression, { span }) : writtenReference(column, span);
  };
}

/** An output's name comes before a column of FROM, except inside an aggregate. */
function outputNames(
  { columns, distinct }: Outputs,
  items: readonly ExpressionItem[],
  read: Reader,
  block: Clause,
): Clause['alias'] {
  const valueOf = (column: Column): Expression =>
    items.find((item) => item.column === column)?.expression ?? reference(column);
  let byName: Map<string, Column[]> | undefined;
  return (name, inputs, { env, inAggregate }) => {
    if (inAggregate === true) return undefined;
    if (byName === undefined) {
      byName = new Map();
      for (const column of columns) append(byName, fold(column.name, env), column);
    }
    const [first, ...others] = byName.get(fold(name.text, env)) ?? [];
    if (first === undefined) return inputs.length === 0 ? keyNamed(name, block) : undefined;
    const rivals = others.filter(
      (other) => !(other.guard && first.guard) && originalOf(other) !== originalOf(first),
    );
    // Spark looks in FROM for a name that two items have.
    const looksFurther = env.source.names.reusesAliases && !distinct && inputs.length > 0;
    if (rivals.length > 0 && looksFurther) return undefined;
    if (rivals.some((other) => !sameExpression(valueOf(other), valueOf(first))))
      reportAmbiguous(name, env);
    return read(first, name.span);
  };
}

/** A computed key that is not selected goes by the name that Spark invents, such as `(a + 1)`. */
function keyNamed({ text, quoted }: syntax.Identifier, block: Clause): Expression | undefined {
  const { env } = block;
  const key = (quoted ? block.groupKeys?.() : undefined)?.find(
    (it) => it.kind !== 'column' && fold(describeExpression(it), env) === fold(text, env),
  );
  return key && lowerValue(key, block);
}

function allOutputs(
  columns: readonly Column[],
  span: Span,
  read: Reader,
  env: Environment,
): Expression[] {
  if (!hasWildcard(columns)) return columns.map((column) => read(column, span));
  needsSchema(env, span, 'ORDER BY ALL after a *');
  return [];
}

function sortValues(
  node: syntax.Expression,
  clause: Clause,
  { columns, items }: Outputs,
  read: Reader,
): Expression[] {
  const { env } = clause;
  const { span } = node;
  const ordinal = ordinalOf(node);
  if (ordinal === undefined) {
    const isInDoubt = env.source.names.reusesAliases && readsPart(node);
    const readings = isInDoubt ? [clause.alias, columnsFirst(clause.alias)] : [clause.alias];
    return [firstReading(clause, readings, (reading) => lowerValue(node, reading))];
  }
  const kept = keptPosition(ordinal, { columns, items }, span);
  if (kept !== undefined) return [kept];
  const column = columnAt(ordinal, columns, span, env);
  return column === undefined ? [] : [read(column, span)];
}

/** After DISTINCT, only the output columns are left to sort by. */
function overOutputs(
  items: readonly ExpressionItem[],
  columns: readonly Column[],
  { env, scope }: Clause,
): (key: Expression) => Expression {
  const selected = new ExpressionSet(items.map(({ expression }) => expression));
  const columnOf = new Map(items.map(({ expression, column }) => [expression, column]));
  const outputs = new Set(columns);
  const rewrite = (node: Expression): Expression => {
    const column = columnOf.get(selected.find(node) ?? node);
    if (column !== undefined) return writtenReference(column, node.span);
    const isLost =
      node.kind === 'column' && scope.owns(node.column) && !isAmong(node.column, outputs);
    if (!isLost && node.kind !== 'aggregate' && node.kind !== 'window')
      return mapExpressions(node, rewrite);
    const message = 'With DISTINCT, ORDER BY can only use what is selected.';
    env.diagnostics.error('order-not-selected', node.span, message, 'Add it to the select list.');
    return node;
  };
  return rewrite;
}
