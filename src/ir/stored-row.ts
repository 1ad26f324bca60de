import type { Expression } from './target-tree.js';
import { transformExpressions } from './traverse.js';

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The expression of a generated column or a check, for a row whose values are found by name. */
export function overRow(
  expression: Expression,
  valueOf: (name: string) => Expression | undefined,
): Expression {
  const parameters = new Set<unknown>();
  transformExpressions(expression, (node) => {
    if (node.kind === 'lambda') node.parameters.forEach((column) => parameters.add(column));
    return node;
  });
  return transformExpressions(expression, (node) =>
    node.kind === 'column' && !parameters.has(node.column)
      ? (valueOf(node.column.name) ?? node)
      : node,
  );
}
