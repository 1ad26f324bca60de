import { isVolatile, sameExpression } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { isExpression, walk, type Node } from '#ir/traverse';
import { isInvalid } from '#lower/scalar/index';

export const RANKS: ReadonlySet<string> = new Set(['rowNumber', 'rank', 'denseRank']);

const COMPUTED_KINDS: ReadonlySet<string> = new Set(['literal', 'call', 'cast', 'case']);

/** Whether it is certain to be the same for every row. */
export function isConstant(expression: Expression): boolean {
  return isFunctionOf(expression, []);
}

/** Whether rows that agree in the keys agree in it. A placeholder could be any column. */
export function isFunctionOf(expression: Expression, keys: readonly Expression[]): boolean {
  let mayVary = isVolatile(expression);
  walk(expression, (node) => {
    if (mayVary || (isExpression(node) && isOneOf(node, keys))) return false;
    mayVary = !isComputed(node);
    return true;
  });
  return !mayVary;
}

/** Whether its value follows from those of its parts, as that of `(SELECT NULL)` does too. */
function isComputed(node: Node): boolean {
  if (node.kind === 'select') return node.from === undefined;
  if (node.kind === 'subquery') return true;
  if (node.kind === 'call') return node.name !== 'verbatim' && node.name !== 'processingTime';
  return isExpression(node) && COMPUTED_KINDS.has(node.kind) && !isInvalid(node);
}

/** Without the conversions that the author did not write. */
export function asWritten(expression: Expression): Expression {
  const isImplicit = expression.kind === 'cast' && expression.implicit;
  return isImplicit ? asWritten(expression.operand) : expression;
}

export function isOneOf(expression: Expression, others: readonly Expression[]): boolean {
  return others.some((other) => sameExpression(asWritten(other), asWritten(expression)));
}

/** Whether it cuts a time down to its day, or to another unit. */
export function truncatesTime(expression: Expression): boolean {
  if (expression.kind === 'cast') {
    const { type, operand } = expression;
    return type.kind === 'date' && (isInstant(operand) || truncatesTime(operand));
  }
  if (expression.kind !== 'call') return false;
  const { name, args, field = '', pattern = [] } = expression;
  if (name === 'truncateTime') return true;
  if (!args.some(isInstant)) return false;
  const fields = pattern.flatMap((part) => (part.kind === 'number' ? [part.field] : []));
  if (name === 'formatTime') return !fields.includes('second');
  return name === 'datePart' && !field.endsWith('second');
}

/** Where no schema gives the type, a name such as `ts` or `created_at` does. */
function isInstant(expression: Expression): boolean {
  const time = asWritten(expression);
  if (time.type.kind !== 'unknown') return time.type.kind === 'timestamp';
  return time.kind === 'column' && /(^|_)(ts|at)$|time(stamp)?$/i.test(time.column.name);
}
