// What can be told of an expression without evaluating it.
import { AGGREGATE_FUNCTIONS, SCALAR_FUNCTIONS, WINDOW_FUNCTIONS } from './catalogue/index.js';
import type * as phased from './expression.js';
import { holds, kindSet } from './facts.js';
import type { Phase } from './phase.js';
import type { JoinType } from './query.js';
import type { Call, Expression, Table } from './target-tree.js';
import { contains, walk } from './traverse.js';

const OVER_ROWS = { ...AGGREGATE_FUNCTIONS, ...WINDOW_FUNCTIONS };

const [WINDOW, AGGREGATE] = [kindSet('window'), kindSet('aggregate')];

export const INNER_TYPES: readonly JoinType[] = ['inner', 'cross', 'comma'];

/** The window functions that a top-N can be written with. */
export const RANKS: readonly string[] = ['rowNumber', 'rank', 'denseRank'];

/** False for a function that is kept as written, and for a target's own. */
export function isCatalogued<Name extends string>(
  name: Name,
): name is Exclude<Name, 'verbatim' | 'native'> {
  return name !== 'verbatim' && name !== 'native';
}

export function mayBeNull(expression: Expression): boolean {
  switch (expression.kind) {
    case 'literal':
      return expression.value === null;
    case 'column':
      return expression.column.nullable;
    case 'cast':
      return expression.lenient === true || mayBeNull(expression.operand);
    case 'lambda':
      return false;
    case 'case':
      return (
        expression.otherwise === undefined ||
        mayBeNull(expression.otherwise) ||
        expression.arms.some((arm) => mayBeNull(arm.then))
      );
    case 'call':
      return callMayBeNull(expression);
    case 'aggregate':
    case 'window':
      return !isCatalogued(expression.name) || OVER_ROWS[expression.name].nulls !== 'never';
    case 'subquery':
      return expression.test !== 'exists';
    default:
      return true;
  }
}

function callMayBeNull({ name, args, lenient }: Call): boolean {
  if (!isCatalogued(name) || lenient === true) return true;
  if (name === 'coalesce' || name === 'greatest' || name === 'least') return args.every(mayBeNull);
  const { nulls } = SCALAR_FUNCTIONS[name];
  return nulls === 'sometimes' || (nulls === 'strict' && args.some(mayBeNull));
}

export function isVolatile(expression: Expression): boolean {
  return contains(
    expression,
    (node) =>
      node.kind === 'call' &&
      isCatalogued(node.name) &&
      SCALAR_FUNCTIONS[node.name].volatile === true,
  );
}

export function containsWindow(expression: Expression): boolean {
  return holds(expression, WINDOW) && contains(expression, (node) => node.kind === 'window');
}

export function containsAggregate(expression: Expression): boolean {
  return holds(expression, AGGREGATE) && contains(expression, (node) => node.kind === 'aggregate');
}

export function containsColumn(expression: Expression): boolean {
  return contains(expression, (node) => node.kind === 'column');
}

export function containsNull(expression: Expression): boolean {
  return contains(expression, (node) => node.kind === 'literal' && node.value === null);
}

/** Whether a table's computed column only adjusts what is stored under its name. */
export function isStoredToo({ column, expression }: Table['computed'][number]): boolean {
  return contains(expression, (node) => node.kind === 'column' && node.column === column);
}

/** What each arm gives, and then the ELSE if there is one. */
export function caseResults<P extends Phase>({
  arms,
  otherwise,
}: phased.Case<P>): phased.Expression<P>[] {
  return [...arms.map(({ then }) => then), ...(otherwise ? [otherwise] : [])];
}

export function frameOffsets<P extends Phase>({
  start,
  end,
}: phased.Frame<P>): phased.Expression<P>[] {
  return [start, end].flatMap((bound) => ('offset' in bound ? [bound.offset] : []));
}

export function isUnknown({ type }: Pick<Expression, 'type'>): boolean {
  return type.kind === 'unknown';
}

export function isTrueLiteral(value: Expression | undefined): boolean {
  return value?.kind === 'literal' && value.value === true;
}

/** Whether it is the literal NULL, of whatever type it was cast to. */
export function isNullValue(expression: Expression): boolean {
  if (expression.kind === 'cast') return isNullValue(expression.operand);
  return expression.kind === 'literal' && expression.value === null;
}

/** The value of an integer, date, timestamp or interval literal, or the digits of a decimal. */
export function exactValue(expression: Expression | undefined): bigint | undefined {
  const isExact = expression?.kind === 'literal' && typeof expression.value === 'bigint';
  return isExact ? expression.value : undefined;
}

export function textValue(expression: Expression | undefined): string | undefined {
  if (expression?.kind === 'call' && expression.name === 'collate')
    return textValue(expression.args[0]);
  const isText = expression?.kind === 'literal' && typeof expression.value === 'string';
  return isText ? expression.value : undefined;
}

/** The undeclared columns, as `table.column`, that leave the expression's type unknown. */
export function undeclaredColumns(expression: Expression): readonly string[] {
  if (expression.kind === 'column') return expression.column.undeclared ?? [];
  const names = new Set<string>();
  walk(expression, (node) => {
    if (node.kind === 'column') node.column.undeclared?.forEach((name) => names.add(name));
    if (node.kind === 'window') {
      node.args.flatMap(undeclaredColumns).forEach((name) => names.add(name));
      return false;
    }
    return node === expression || !('type' in node) || node.type.kind === 'unknown';
  });
  return [...names];
}

/** The value as its author wrote it, without a conversion that the source adds. */
export function withoutImplicitCast(value: Expression): Expression {
  return value.kind === 'cast' && value.implicit ? value.operand : value;
}
