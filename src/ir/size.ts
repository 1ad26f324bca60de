// The parts that a tree would print more than once.
import { sizeOf } from './facts.js';
import type { Node } from './nodes.js';
import type { Lowered, Phase } from './phase.js';
import { walk } from './traverse.js';

/** No part that is longer than this is written twice: its statement is refused instead. */
export const LONGEST_REPEATED_PART = 2000;

/**
 * The parts longer than `size` that stand in the tree more than once, outer ones first. The search
 * does not go below a node that `enters` rejects.
 */
export function repeatedParts<P extends Phase = Lowered>(
  root: Node<P>,
  size: number,
  enters: (node: Node<P>) => boolean = () => true,
): Node<P>[] {
  const visits = new Map<Node<P>, number>();
  walk(root, (node) => {
    if (sizeOf(node) <= size) return false;
    const count = (visits.get(node) ?? 0) + 1;
    visits.set(node, count);
    // A second visit shows that all below is repeated too, and a third would add nothing.
    return count <= 2 && enters(node);
  });
  const repeated = [...visits].filter(([, count]) => count > 1).map(([node]) => node);
  return repeated.sort((a, b) => sizeOf(b) - sizeOf(a));
}
