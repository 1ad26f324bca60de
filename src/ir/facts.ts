// What a subtree holds, worked out once and kept on its root. With it, a search passes over whatever
// cannot hold its answer. A node never changes, and a copy starts without facts.
import { forEachChild } from './children.js';
import { KINDS, type Kind } from './nodes.js';
import type { Node } from './target-tree.js';

/** Kinds of node, one to a bit. */
export type KindSet = number;

const BITS = new Map(KINDS.map((kind, at) => [kind, 1 << at]));

/** Counts among the kinds that a tree holds, where a part of it is in a branch of a template. */
export const GUARDS: KindSet = 1 << KINDS.length;

/** A shared part counts each time, so sizes can double at each level. They stop here. */
const LARGEST_SIZE = 2 ** 29;

export function kindSet(...kinds: readonly Kind[]): KindSet {
  let set = 0;
  for (const kind of kinds) set |= BITS.get(kind) ?? 0;
  return set;
}

export function kindOf({ kind }: Node): KindSet {
  return BITS.get(kind) ?? 0;
}

/** Whether the node or any below it, in subqueries too, is of one of the kinds. */
export function holds(node: Node, kinds: KindSet): boolean {
  return ((node.cachedKinds || summarise(node).cachedKinds) & kinds) !== 0;
}

/** The number of nodes that the tree has once it is printed. */
export function sizeOf(node: Node): number {
  return node.cachedSize || summarise(node).cachedSize;
}

function summarise(node: Node): Node {
  let kinds = kindOf(node);
  let size = 1;
  if (node.kind !== 'column' && node.kind !== 'literal') {
    forEachChild(node, (child, guard) => {
      size += sizeOf(child);
      kinds |= child.cachedKinds | (guard === undefined ? 0 : GUARDS);
    });
    if (hasOtherGuards(node)) kinds |= GUARDS;
  }
  node.cachedKinds = kinds;
  node.cachedSize = Math.min(size, LARGEST_SIZE);
  return node;
}

/** A star and a limit may be guarded too, and neither is a child. */
function hasOtherGuards(node: Node): boolean {
  if (node.kind !== 'select' && node.kind !== 'setOperation') return false;
  if (node.limit !== undefined && holds(node.limit, GUARDS)) return true;
  return node.kind === 'select' && node.items.some(({ guard }) => guard !== undefined);
}
