// The one traversal of the IR. It finds children by their place in the tables below, and gives a
// node back untouched when none of them changed.
import type { Guard, Guarded } from '../text/template.js';
import type { Expression } from './expression.js';
import { mapList } from './lists.js';
import type { Query, Relation, Select } from './query.js';
import type { Statement } from './statement.js';

export type Node = Expression | Query | Relation;

export type NodeOf<K extends Node['kind']> = Extract<Node, { kind: K }>;

/** A function for each of some kinds of node. */
export type ByKind<Result> = { readonly [K in Node['kind']]?: (node: NodeOf<K>) => Result };

/** For each node, the fields that hold children, in the order of evaluation. */
const CHILD_FIELDS: { readonly [N in Node as N['kind']]: readonly (keyof N)[] } = {
  literal: [],
  column: [],
  placeholder: [],
  guarded: ['operand'],
  choice: ['branches'],
  call: ['args'],
  native: ['args'],
  case: ['operand', 'arms', 'otherwise'],
  cast: ['operand'],
  field: ['operand'],
  lambda: ['body'],
  aggregate: ['args', 'filter', 'orderBy'],
  window: ['args', 'filter', 'over'],
  subquery: ['operands', 'query'],
  select: [
    'ctes',
    'from',
    'where',
    'groupBy',
    'having',
    'helpers',
    'laterWhere',
    'items',
    'qualify',
    'orderBy',
  ],
  setOperation: ['ctes', 'branches', 'orderBy'],
  table: ['computed', 'source'],
  cte: [],
  derived: ['query'],
  values: ['rows'],
  unnest: ['collection'],
  join: ['first', 'steps'],
  timeWindow: ['input', 'time', 'shape'],
};

/** The fields that hold parts of nodes, not nodes, with the fields of those that lead to children. */
const PART_FIELDS: Readonly<Record<string, readonly string[]>> = {
  arms: ['when', 'then'],
  computed: ['expression'],
  ctes: ['query'],
  groupBy: ['expression', 'lists'],
  helpers: ['expression'],
  items: ['expression'],
  orderBy: ['expression'],
  over: ['partitionBy', 'orderBy'],
  shape: ['gap', 'partitionBy', 'filter'],
  steps: ['relation', 'on'],
};

/** A field that holds a node or a part, or lists of either. */
interface Route {
  readonly field: string;
  /** Present where it holds parts. */
  readonly onward?: readonly Route[];
}

function routeThrough(field: string): Route {
  return { field, onward: PART_FIELDS[field]?.map(routeThrough) };
}

const ROUTES = new Map(
  Object.entries(CHILD_FIELDS).map(([kind, fields]) => [kind, fields.map(routeThrough)]),
);

type Fields = Readonly<Record<string, unknown>>;
type Change = (child: Node) => Node;
type Visit = (child: Node) => void;

function routesOf({ kind }: Node): readonly Route[] {
  return ROUTES.get(kind) ?? [];
}

function mapFields(holder: unknown, routes: readonly Route[], change: Change): unknown {
  let copy: Record<string, unknown> | undefined;
  for (const { field, onward } of routes) {
    const before = (holder as Fields)[field];
    if (before === undefined) continue;
    const after = mapValue(before, onward, change);
    if (after !== before) (copy ??= { ...(holder as Fields) })[field] = after;
  }
  return copy ?? holder;
}

function mapValue(value: unknown, onward: Route['onward'], change: Change): unknown {
  if (Array.isArray(value)) return value.length === 0 ? value : mapItems(value, onward, change);
  return onward === undefined ? change(value as Node) : mapFields(value, onward, change);
}

function mapItems(items: readonly unknown[], onward: Route['onward'], change: Change): unknown {
  return mapList(items, (item) => mapValue(item, onward, change));
}

function visitFields(holder: unknown, routes: readonly Route[], visit: Visit): void {
  for (const { field, onward } of routes) {
    const value = (holder as Fields)[field];
    if (value !== undefined) visitValue(value, onward, visit);
  }
}

function visitValue(value: unknown, onward: Route['onward'], visit: Visit): void {
  if (Array.isArray(value)) for (const item of value) visitValue(item, onward, visit);
  else if (onward === undefined) visit(value as Node);
  else visitFields(value, onward, visit);
}

/** Replaces each direct child. `change` must give back the same class of node that it is given. */
export function mapChildren<N extends Node>(node: N, change: Change): N {
  // Nine nodes in ten are of these kinds, so they go without the tables.
  switch (node.kind) {
    case 'column':
    case 'literal':
      return node;
    case 'call':
    case 'native': {
      const args = mapList<Node>(node.args, change);
      return args === node.args ? node : { ...node, args };
    }
    default:
      return mapFields(node, routesOf(node), change) as N;
  }
}

export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case 'column':
    case 'literal':
      return;
    case 'call':
    case 'native':
      for (const arg of node.args) visit(arg);
      return;
    default:
      visitFields(node, routesOf(node), visit);
  }
}

/** The same, with the branch of a template that each child stands in within this node. */
export function forEachGuardedChild(
  node: Node,
  visit: (child: Node, guard: Guard | undefined) => void,
): void {
  const search = (value: unknown, onward: Route['onward'], guard: Guard | undefined): void => {
    if (value === undefined) return;
    if (Array.isArray(value)) for (const item of value) search(item, onward, guard);
    else if (onward === undefined) visit(value as Node, guard);
    else {
      const part = value as Fields & Guarded;
      for (const next of onward) search(part[next.field], next.onward, part.guard ?? guard);
    }
  };
  for (const { field, onward } of routesOf(node)) {
    const value = (node as unknown as Fields)[field];
    if (field !== 'branches' && field !== 'rows') {
      search(value, onward, node.kind === 'guarded' ? node.guard : undefined);
    } else if (node.kind === 'choice') {
      node.branches.forEach((child, branch) => visit(child, { block: node.block, branch }));
    } else {
      const guards = 'guards' in node ? node.guards : undefined;
      (value as readonly unknown[]).forEach((item, index) => search(item, onward, guards?.[index]));
    }
  }
}

export function isQuery(node: Node): node is Query {
  return node.kind === 'select' || node.kind === 'setOperation';
}

export function isExpression(node: Node): node is Expression {
  return (node as Partial<Expression>).type !== undefined;
}

/** Visits the node and all below it, parents first. `visit` returns false to skip the children. */
export function walk(root: Node, visit: (node: Node) => boolean | undefined): void {
  const enter = (node: Node): void => {
    if (visit(node) !== false) forEachChild(node, enter);
  };
  enter(root);
}

// Only the latest is kept: in a WeakMap, a value that holds its key outlives V8's quick collections.
let listed: { readonly root: Node; readonly nodes: readonly Node[] } | undefined;

/**
 * The node and all below it but columns and literals, parents first. Many passes look for something
 * that most statements lack, and with this list they share one walk.
 */
export function innerNodes(root: Node): readonly Node[] {
  if (listed?.root === root) return listed.nodes;
  const nodes: Node[] = [];
  const add = (node: Node): void => {
    if (node.kind === 'column' || node.kind === 'literal') return;
    nodes.push(node);
    forEachChild(node, add);
  };
  add(root);
  listed = { root, nodes };
  return nodes;
}

/** Whether the node or any below it, in subqueries too, passes the test. */
export function anyNode(root: Node, passes: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= passes(node)));
  return found;
}

/** Whether the expression, outside its subqueries, holds a node that passes the test. */
export function contains(expression: Expression, passes: (node: Expression) => boolean): boolean {
  let found = passes(expression);
  const search = (node: Node): void => {
    if (found || !isExpression(node)) return;
    found = passes(node);
    forEachChild(node, search);
  };
  if (!found) forEachChild(expression, search);
  return found;
}

/** Rebuilds the tree, children first. */
export function transform<N extends Node>(root: N, change: Change): N {
  const rebuild = (node: Node): Node => change(mapChildren(node, rebuild));
  return rebuild(root) as N;
}

/** The nodes of some kinds, the root among them, parents first. */
export function nodesOf<K extends Node['kind']>(root: Node, ...kinds: K[]): NodeOf<K>[] {
  const found: NodeOf<K>[] = [];
  walk(root, (node) => void (kinds.includes(node.kind as K) && found.push(node as NodeOf<K>)));
  return found;
}

/** The first node that passes the test for its kind. */
export function findNode(roots: readonly Node[], tests: ByKind<boolean>): Node | undefined {
  const passes = (node: Node): boolean =>
    (tests[node.kind] as ((node: Node) => boolean) | undefined)?.(node) === true;
  const kinds = Object.keys(tests) as Node['kind'][];
  return roots.flatMap((root) => nodesOf(root, ...kinds)).find(passes);
}

/** Rebuilds the nodes of some kinds, children first. It enters only subtrees that hold one. */
export function transformKinds<N extends Node>(root: N, changes: ByKind<Node>): N {
  return transform(root, (node) => (changes[node.kind] as Change | undefined)?.(node) ?? node);
}

/** Rebuilds every query block, the innermost first. */
export function transformSelects(query: Query, change: (select: Select) => Query): Query {
  return transform(query, (node) => (node.kind === 'select' ? change(node) : node));
}

/** Rebuilds every expression, those of subqueries too, children first. */
export function transformExpressions<N extends Node>(
  node: N,
  change: (expression: Expression) => Expression,
): N {
  return transform(node, (child) => (isExpression(child) ? change(child) : child));
}

/** Replaces the expressions directly in a node: a block's clauses, say, but not its FROM. */
export function mapExpressions<N extends Node>(
  node: N,
  change: (expression: Expression) => Expression,
): N {
  return mapChildren(node, (child) => (isExpression(child) ? change(child) : child));
}

/** The query that a statement runs, if it has one. */
export function queryOf(statement: Statement): Query | undefined {
  return 'query' in statement ? statement.query : undefined;
}
