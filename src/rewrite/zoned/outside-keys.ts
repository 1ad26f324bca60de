import { computedKeys, ExpressionSet } from '#ir/inspect';
import type { Expression, Node, Query } from '#ir/target-tree';
import { isExpression, mapChildren } from '#ir/traverse';

/** Gives a part back, unless it is a key of GROUP BY, which can only be read whole. */
export type Opener = (part: Expression | undefined) => Expression | undefined;

/** Rebuilds each expression, children first. `change` may take apart only what `open` gives it. */
export function transformOutsideKeys(
  query: Query,
  change: (node: Expression, open: Opener) => Expression,
): Query {
  const wholeKeys = new Set<Node>();
  const open: Opener = (part) => (part && wholeKeys.has(part) ? undefined : part);
  const visit = (node: Node, outer: ExpressionSet): Node => {
    const keys =
      node.kind === 'select' ? new ExpressionSet(computedKeys(node.groupBy ?? [])) : outer;
    const rebuilt = mapChildren(node, (child) => visit(child, keys));
    const result = isExpression(rebuilt) ? change(rebuilt, open) : rebuilt;
    if (isExpression(node) && keys.has(node)) wholeKeys.add(result);
    return result;
  };
  return visit(query, new ExpressionSet()) as Query;
}
