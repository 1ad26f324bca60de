// Searching and rebuilding trees. What rebuilds a tree gives back untouched whatever did not change.
import { forEachChild, mapChildren } from './children.js';
import type { Aggregate, Call, Expression, WindowCall } from './expression.js';
import { holds, kindOf, kindSet, sizeOf, type KindSet } from './facts.js';
import type { Kind, Node, NodesByKind } from './nodes.js';
import type { Constructed, Lowered, Phase } from './phase.js';
import type { Query, Select } from './query.js';
import type { Statement } from './statement.js';

export { forEachChild, mapChildren, type Node };

/** A function for each of some kinds of node. */
export type ByKind<Result, P extends Phase = Phase> = {
  readonly [K in Kind]?: (node: NodesByKind<P>[K]) => Result;
};

export function isQuery<P extends Phase = Lowered>(node: Node<P>): node is Query<P> {
  return node.kind === 'select' || node.kind === 'setOperation';
}

export function isExpression<P extends Phase = Lowered>(node: Node<P>): node is Expression<P> {
  return (node as Partial<Expression>).type !== undefined;
}

/** Whether it calls a function by name: for one row, for a group or over a window. */
export function isFunctionCall<P extends Phase = Lowered>(
  node: Node<P> | undefined,
): node is Call<P> | Aggregate<P> | WindowCall<P> {
  return node?.kind === 'call' || node?.kind === 'aggregate' || node?.kind === 'window';
}

/** Visits the node and all below it, parents first. `visit` returns false to skip the children. */
export function walk<P extends Phase>(
  root: Node<P>,
  visit: (node: Node<P>) => boolean | undefined,
): void {
  const enter = (node: Node<P>): void => {
    if (visit(node) !== false) forEachChild(node, enter);
  };
  enter(root);
}

/** Whether the node or any below it, in subqueries too, passes the test. */
export function anyNode<P extends Phase>(
  root: Node<P>,
  passes: (node: Node<P>) => boolean,
): boolean {
  let found = false;
  walk(root, (node) => !(found ||= passes(node)));
  return found;
}

/** Whether the expression, outside its subqueries, holds a node that passes the test. */
export function contains<P extends Phase>(
  expression: Expression<P>,
  passes: (node: Expression<P>) => boolean,
): boolean {
  let found = passes(expression);
  const search = (node: Node<P>): void => {
    if (found || !isExpression(node)) return;
    found = passes(node);
    forEachChild(node, search);
  };
  if (!found) forEachChild(expression, search);
  return found;
}

/** The nodes of some kinds, the root among them, parents first. */
export function nodesOf<P extends Phase, K extends Kind>(
  root: Node<P>,
  ...kinds: K[]
): readonly NodesByKind<P>[K][] {
  const found: Node<Phase>[] = [];
  collect(root, kindSet(...kinds), found, true);
  return found as NodesByKind<P>[K][];
}

/** The same in the clauses of one block after FROM, and not in its subqueries. */
export function ownExpressions<P extends Phase, K extends Kind>(
  select: Select<P>,
  ...kinds: K[]
): NodesByKind<P>[K][] {
  const [wanted, found] = [kindSet(...kinds), [] as Node<Phase>[]];
  forEachChild(select, (child) => collect(child, wanted, found, false));
  return found as NodesByKind<P>[K][];
}

function collect(node: Node<Phase>, kinds: KindSet, found: Node<Phase>[], isDeep: boolean): void {
  if (!holds(node, kinds) || !(isDeep || isExpression(node))) return;
  if ((kindOf(node) & kinds) !== 0) found.push(node);
  forEachChild(node, (child) => collect(child, kinds, found, isDeep));
}

/** A tree's nodes, parents first, and beside each its kind. */
interface Listing {
  readonly nodes: Node<Phase>[];
  readonly kinds: KindSet[];
  /** The searches that found nothing, which are often made again. */
  readonly misses: ByKind<boolean>[];
}

// Many passes search one query, and they share one walk. Only the latest is kept: in a WeakMap, a
// value that holds its key outlives V8's quick collections.
let listing: Listing = { nodes: [], kinds: [], misses: [] };

function listingOf(root: Node<Phase>): Listing {
  if (listing.nodes[0] !== root) {
    listing = { nodes: [], kinds: [], misses: [] };
    list(root);
  }
  return listing;
}

function list(node: Node<Phase>): void {
  listing.nodes.push(node);
  listing.kinds.push(kindOf(node));
  if (sizeOf(node) > 1) forEachChild(node, list);
}

const kindSets = new WeakMap<ByKind<unknown>, KindSet>();

function kindsOf(functions: ByKind<unknown>): KindSet {
  return kindSet(...(Object.keys(functions) as Kind[]));
}

function forKind<Result>(functions: ByKind<Result>, node: Node<Phase>): Result | undefined {
  return (functions[node.kind] as ((node: Node<Phase>) => Result) | undefined)?.(node);
}

/** The first node that passes the test for its kind. `tests` should be a constant. */
export function findNode(
  roots: readonly Node<Phase>[],
  tests: ByKind<boolean>,
): Node<Phase> | undefined {
  let wanted = kindSets.get(tests);
  if (wanted === undefined) kindSets.set(tests, (wanted = kindsOf(tests)));
  for (const root of roots) {
    if (!holds(root, wanted)) continue;
    const { nodes, kinds, misses } = listingOf(root);
    if (misses.includes(tests)) continue;
    for (let at = 0; at < nodes.length; at++) {
      const node = (kinds[at] ?? 0) & wanted ? nodes[at] : undefined;
      if (node !== undefined && forKind(tests, node)) return node;
    }
    misses.push(tests);
  }
  return undefined;
}

/** Rebuilds the tree, children first. */
export function transform<P extends Phase, N extends Node<P>>(
  root: N & Constructed<P>,
  change: (node: Node<P>) => Node<P>,
): N {
  const rebuild = (node: Node<P>): Node<P> =>
    change(mapChildren(node as Node<P> & Constructed<P>, rebuild));
  return rebuild(root) as N;
}

/** Rebuilds the nodes of some kinds, children first. It enters only subtrees that hold one. */
export function transformKinds<P extends Phase, N extends Node<P>>(
  root: N & Constructed<P>,
  changes: NoInfer<ByKind<Node<P>, P>>,
): N {
  const functions = changes as ByKind<Node<Phase>>;
  const kinds = kindsOf(functions);
  const rebuild = (node: Node<Phase>): Node<Phase> => {
    if (!holds(node, kinds)) return node;
    const rebuilt = mapChildren(node, rebuild);
    return forKind(functions, rebuilt) ?? rebuilt;
  };
  return rebuild(root) as N;
}

/** Rebuilds every query block, the innermost first. */
export function transformSelects<P extends Phase>(
  query: Query<P>,
  change: (select: Select<P>) => Query<P>,
): Query<P> {
  return transformKinds<P, Query<P>>(query, { select: change });
}

/** Rebuilds every expression, those of subqueries too, children first. */
export function transformExpressions<P extends Phase, N extends Node<P>>(
  node: N & Constructed<P>,
  change: (expression: Expression<P>) => Expression<P>,
): N {
  return transform<P, N>(node, (child) => (isExpression(child) ? change(child) : child));
}

/** Replaces the expressions directly in a node: a block's clauses, say, but not its FROM. */
export function mapExpressions<P extends Phase, N extends Node<P>>(
  node: N & Constructed<P>,
  change: (expression: Expression<P>) => Expression<P>,
): N {
  return mapChildren<P, N>(node, (child) => (isExpression(child) ? change(child) : child));
}

/** The query that a statement runs, if it has one. */
export function queryOf<P extends Phase = Lowered>(statement: Statement<P>): Query<P> | undefined {
  return (statement as { query?: Query<P> }).query;
}
