// The nodes of a statement at which a mistake could show, each with what is known around it.
import { conjuncts } from '#ir/build';
import { computedKeys, namedRelations, outputColumns, sameExpression } from '#ir/inspect';
import type { Column, Cte, Expression, Query, Relation, Select } from '#ir/source-tree';
import type { SetOperation, Statement } from '#ir/source-tree';
import { conditionsOf, partsOf } from '#ir/statement-parts';
import { forEachChild, isExpression, isQuery, nodesOf, walk, type Node } from '#ir/traverse';

export interface Site extends Place {
  readonly node: Node;
  /** The same expression in other clauses. A group key has to change along with these. */
  readonly repeats?: Node[];
}

interface Place {
  readonly parent?: Node;
  /** The block whose clauses hold it. */
  readonly block?: Select;
  /** It decides about rows, by itself or through AND and OR, so NULL is as good as false. */
  readonly isFilter?: boolean;
  /** The conditions that a row has to meet as well. */
  readonly alongside?: readonly Expression[];
  /** It is evaluated for groups, and so can read only keys and aggregates. */
  readonly isGrouped?: boolean;
  /** Whatever reads this query cannot tell how often a row comes. */
  readonly ignoresRepeats?: boolean;
}

/** Which of a query's columns are read, by position. */
type Wanted = (position: number) => boolean;
const ALL: Wanted = () => true;

/** Leaves out the CTEs and the select items that nothing reads. */
export function sitesOf(statement: Statement): Site[] {
  const finder = new SiteFinder();
  const conditions = conditionsOf(statement);
  const ctes = 'ctes' in statement ? statement.ctes : [];
  // What defines the table is not the statement's to get wrong.
  const own = 'definition' in statement ? { ...statement, definition: undefined } : statement;
  const parts = partsOf(own).filter((part) => !ctes.some(({ query }) => query === part));
  for (const part of parts.filter(isExpression)) {
    finder.visit(part, { isFilter: conditions.has(part) });
  }
  for (const part of parts.filter((it) => !isExpression(it))) finder.visit(part, {});
  finder.visitCtes(ctes);
  return finder.sites;
}

/** Goes from the result back to the tables, so that it knows what is read before it gets there. */
class SiteFinder {
  readonly sites: Site[] = [];
  private readonly read = new Set<Column>();
  private readonly cteMentions = new Map<number, (readonly Column[])[]>();
  /** For the block at hand: its computed group keys, and the places that repeat each of their nodes. */
  private keys: readonly Expression[] = [];
  private readonly repeats = new Map<Node, Node[]>();

  visit(node: Node, place: Place): void {
    if (isQuery(node)) this.visitQuery(node, ALL, place);
    else if (isExpression(node)) this.visitExpression(node, place);
    else this.visitRelation(node, place);
  }

  visitCtes(ctes: readonly Cte[]): void {
    for (const { id, query, recursive } of ctes.toReversed()) {
      const mentions = this.cteMentions.get(id);
      if (mentions === undefined) continue;
      const wanted: Wanted = (at) => mentions.some((columns) => this.isRead(columns[at]));
      this.visitQuery(query, recursive ? ALL : wanted, { parent: query });
    }
  }

  private isRead(column: Column | undefined): boolean {
    return column !== undefined && this.read.has(column);
  }

  private visitQuery(query: Query, wanted: Wanted, { parent, ignoresRepeats }: Place): void {
    this.sites.push({ node: query, parent, ignoresRepeats });
    const isWhole = query.kind === 'select' ? query.distinct : !isUnionAll(query);
    outputColumns(query).forEach((column, at) => (isWhole || wanted(at)) && this.read.add(column));
    const outerKeys = this.keys;
    if (query.kind === 'select') this.visitBlock(query);
    else {
      for (const { expression } of query.orderBy) this.visit(expression, { parent: query });
      const place = { parent: query, ignoresRepeats: ignoresRepeats || !query.all };
      for (const branch of query.branches) {
        this.visitQuery(branch, (at) => this.isRead(query.columns[at]), place);
      }
    }
    this.keys = outerKeys;
    this.visitCtes(query.ctes);
  }

  private visitBlock(block: Select): void {
    const { from, where, groupBy, having, qualify, items, orderBy } = block;
    this.keys = computedKeys(groupBy ?? []);
    const early = { parent: block, block };
    const late = { ...early, isGrouped: groupBy !== undefined };
    for (const { expression } of orderBy) this.visit(expression, late);
    for (const it of [qualify, having]) if (it) this.visit(it, { ...late, isFilter: true });
    // An item may read those before it.
    for (const item of items.toReversed()) {
      if (item.kind !== 'star' && this.read.has(item.column)) this.visit(item.expression, late);
    }
    for (const key of groupBy ?? []) {
      const expressions = key.kind === 'key' ? [key.expression] : new Set(key.lists.flat());
      for (const expression of expressions) this.visit(expression, early);
    }
    if (where) this.visit(where, { ...early, isFilter: true });
    if (from) this.visit(from, early);
  }

  private visitRelation(node: Relation, place: Place): void {
    this.sites.push({ ...place, node });
    const within = { parent: node, block: place.block };
    if (node.kind === 'join') {
      for (const { on, relation, asOf } of node.steps.toReversed()) {
        if (on) this.visit(on, { ...within, isFilter: true });
        if (asOf) this.readAll(node);
        this.visit(relation, within);
      }
      this.visit(node.first, within);
    } else if (node.kind === 'derived') {
      this.visitQuery(node.query, (at) => this.isRead(node.columns[at]), within);
    } else if (node.kind === 'cte') {
      this.cteMentions.set(node.cteId, [...(this.cteMentions.get(node.cteId) ?? []), node.columns]);
    } else if (node.kind !== 'table') {
      this.readAll(node);
      if (node.kind !== 'values') forEachChild(node, (child) => this.visit(child, within));
    }
  }

  private readAll(relation: Relation): void {
    for (const { columns } of namedRelations(relation)) columns.forEach((it) => this.read.add(it));
    for (const { column } of nodesOf(relation, 'column')) this.read.add(column);
  }

  private visitExpression(node: Expression, place: Place): void {
    const key = place.isGrouped ? this.keys.find((it) => sameExpression(it, node)) : undefined;
    if (key !== undefined) return this.noteRepeat(node, key);
    this.sites.push({ ...place, node, repeats: this.repeats.get(node) });
    if (node.kind === 'column') this.read.add(node.column);
    const isGrouped = place.isGrouped && node.kind !== 'aggregate';
    const within = { parent: node, block: place.block, isGrouped };
    if (node.kind === 'subquery') {
      for (const operand of node.operands) this.visit(operand, within);
      const ignoresRepeats = node.test !== 'scalar';
      return this.visitQuery(node.query, () => node.test !== 'exists', {
        ...within,
        ignoresRepeats,
      });
    }
    forEachChild(node, (child) => {
      const isTerm = node.kind === 'call' && (node.name === 'and' || node.name === 'or');
      const isFilter = isTerm ? place.isFilter : isTestIn(node, child);
      const siblings = conjuncts(node).filter((it) => it !== child && it !== node);
      const alongside = isTerm ? [...(place.alongside ?? []), ...siblings] : undefined;
      this.visit(child, { ...within, isFilter, alongside });
    });
  }

  private noteRepeat(repeat: Expression, key: Expression): void {
    const repeated = nodesIn(repeat);
    nodesIn(key).forEach((node, at) => {
      this.repeats.set(node, [...(this.repeats.get(node) ?? []), ...repeated.slice(at, at + 1)]);
    });
  }
}

function isUnionAll({ operator, all }: SetOperation): boolean {
  return operator === 'union' && all;
}

/** Whether the child is a WHEN or a FILTER of the node. */
function isTestIn(node: Expression, child: Node): boolean {
  if (node.kind === 'case') return !node.operand && node.arms.some(({ when }) => when === child);
  if (node.kind !== 'aggregate' && node.kind !== 'window') return false;
  return node.filter === child || node.name === 'countIf';
}

export function nodesIn(root: Node): Node[] {
  const nodes: Node[] = [];
  walk(root, (node) => nodes.push(node) > 0);
  return nodes;
}
