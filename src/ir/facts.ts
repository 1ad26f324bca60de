// What a subtree holds, worked out once and kept on its root. With it, a search passes over whatever
// cannot hold its answer. A node never changes, and a copy starts without facts.
import { forEachChild } from './children.js';
import { KINDS, type Kind } from './nodes.js';
import type { Node } from './target-tree.js';

/** Kinds of node, one to a bit. */
export type KindSet = number;

const BITS = Object.fromEntries(KINDS.map((kind, at) => [kind, 1 << at])) as Record<Kind, KindSet>;

/** A shared part counts each time, so sizes can double at each level. They stop here. */
const LARGEST_SIZE = 2 ** 29;

export function kindSet(...kinds: readonly Kind[]): KindSet {
  let set = 0;
  for (const kind of kinds) set |= BITS[kind];
  return set;
}

export function isOf(node: Node, kinds: KindSet): boolean {
  return (BITS[node.kind] & kinds) !== 0;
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
  let kinds = BITS[node.kind];
  let size = 1;
  forEachChild(node, (child) => {
    size += sizeOf(child);
    kinds |= child.cachedKinds;
  });
  node.cachedKinds = kinds;
  node.cachedSize = Math.min(size, LARGEST_SIZE);
  return node;
}
