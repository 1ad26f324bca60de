import type { Expression } from '#ir/source-tree';
import { isExpression, walk } from '#ir/traverse';
import { cached } from './value.js';

/**
 * The list in `lists` for everything about these expressions. Equal expressions always share a
 * list and others seldom do, so finding an equal one among thousands takes few comparisons.
 */
export function listFor<T>(lists: Map<string, T[]>, expressions: readonly Expression[]): T[] {
  return cached(lists, expressions.map(fingerprint).join(), () => []);
}

function fingerprint(expression: Expression): string {
  const parts: unknown[] = [];
  walk(expression, (node) => {
    if (node.kind === 'column') parts.push(node.column.id);
    else if (node.kind === 'literal') parts.push(node.value);
    else if (isExpression(node) && 'name' in node) parts.push(node.name);
    return isExpression(node) && node.kind !== 'lambda';
  });
  return parts.join(' ');
}
