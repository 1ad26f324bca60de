// The parts of a query, in plain words.
import { decimalText } from '#ir/decimal';
import type { Expression } from '#ir/source-tree';
import { spokenDuration, spokenMonths } from '#ir/time';
import { hasPosition, type Span } from '#text';

export function written(span: Span, source: string): string {
  const text = source.slice(span.start, span.end);
  return text.replace(/(?<=\()\s*\n\s*|\s*\n\s*(?=\))/g, '').replace(/\s*\n\s*/g, ' ');
}

/** An expression as its author wrote it. */
export function phrase(expression: Expression, source: string): string {
  if (hasPosition(expression.span)) return written(expression.span, source);
  if (expression.kind === 'column') return expression.column.name;
  if (expression.kind === 'cast') return phrase(expression.operand, source);
  const [first] = 'args' in expression ? expression.args : [];
  return first === undefined ? 'a computed value' : phrase(first, source);
}

/** An offset or a gap as it takes effect, which may not be as it was written. */
export function amount(expression: Expression, source: string): string {
  if (expression.kind !== 'literal') return phrase(expression, source);
  const { type, value } = expression;
  if (typeof value !== 'bigint') return String(value);
  if (type.kind === 'interval')
    return type.unit === 'month' ? spokenMonths(value) : spokenDuration(value);
  return decimalText(value, type.kind === 'decimal' ? type.scale : 0);
}
