// Jinja control flow after the rewrites: helper columns follow the branches that read them, and
// whatever a rewrite took out of its branch is refused.
import { copy } from '#ir/build';
import type { Column, Derived, Node, Query, Select, SelectItem } from '#ir/target-tree';
import { roleOf, shapeOf, templateBlocks, withTrailing } from '#ir/templates';
import { forEachChild, isQuery, mapChildren, nodesOf, walk } from '#ir/traverse';
import type { RewriteContext } from '#target';
import { hasPosition, nesting, type Guard, type Span, type TemplateBlock } from '#text';
import { starsOf, usedColumns } from '../blocks/columns.js';
import { cutsAcross } from '../blocks/templates.js';

export function withGuardsChecked(source: Query, emitted: Query, context: RewriteContext): Query {
  checkTrailing(source, emitted, context);
  const blocks = [...templateBlocks(source)];
  if (blocks.length === 0 && !nodesOf(source, 'placeholder').some(roleOf)) return emitted;
  const query = blocks.length === 0 ? emitted : (guardHelpers(emitted) as Query);
  checkBranches(query, blocks, context);
  return query;
}

function checkTrailing(source: Query, emitted: Query, context: RewriteContext): void {
  const written = withTrailing(source);
  if (written.length === 0) return;
  const kept = withTrailing(emitted).filter((query) => query.trailing?.shape === shapeOf(query));
  for (const { trailing, span } of written) {
    if (kept.some((query) => query.trailing === trailing)) continue;
    throw cutsAcross(trailing?.parts[0]?.placeholder.span ?? span, 'This placeholder', context);
  }
}

/** The same for two branches that are taken together, as far as their tags tell. */
function conditionOf({ block, branch }: Guard): string {
  const tags = block.branches.slice(0, branch + 1);
  return tags.map(({ text }) => text.replace(/\{%[-+]?|[-+]?%\}|\s/g, '')).join();
}

/** From the outside in, since a helper may be read only by another. */
function guardHelpers(node: Node): Node {
  const isReader = node.kind === 'select' && node.from?.kind === 'derived' && node.from.stepName;
  const block = isReader ? copy(node, { from: guardStep(node.from as Derived, node) }) : node;
  return mapChildren(block, guardHelpers);
}

function guardStep(step: Derived, reader: Select): Derived {
  const { query } = step;
  // Such a step's rows, or its positions, depend on all its items.
  if (query.kind !== 'select' || query.distinct || query.groupBy) return step;
  const shared = sharedBranches(copy(reader, { from: undefined }));
  const ownUse = usedColumns(query);
  let position = 0;
  const items = query.items.map((item): SelectItem => {
    const column = step.columns[position];
    position += item.kind === 'star' ? item.columns.length : 1;
    if (item.kind === 'star' || item.guard || !column || ownUse.has(item.column)) return item;
    const guard = shared.get(column)?.reduce<Guard | undefined>(within, undefined);
    return guard === undefined ? item : { ...item, guard };
  });
  return items.every(({ guard }) => guard) ? step : copy(step, { query: copy(query, { items }) });
}

function within(parent: Guard | undefined, guard: Guard): Guard {
  return { ...guard, parent };
}

/** For each column, the `if` branches that all of the block's reads of it stand in. */
function sharedBranches(select: Select): Map<Column, readonly Guard[]> {
  const shared = new Map<Column, readonly Guard[]>();
  const read = (column: Column, around: readonly Guard[]): void => {
    const here = new Set(around.map(conditionOf));
    const before = shared.get(column) ?? around;
    const end = before.findIndex((it) => it.block.style === 'for' || !here.has(conditionOf(it)));
    shared.set(column, end === -1 ? before : before.slice(0, end));
  };
  const visit = (node: Node, around: readonly Guard[]): void => {
    if (node.kind === 'column') read(node.column, around);
    forEachChild(node, (child, guard) => visit(child, [...around, ...nesting(guard)]));
  };
  visit(select, []);
  for (const { columns, except, guard } of starsOf(select)) {
    for (const column of [...columns, ...except]) read(column, nesting(guard));
  }
  return shared;
}

/** The branches of the source that a span is in. */
function branchesAt(span: Span, blocks: readonly TemplateBlock[]): Guard[] {
  return blocks.flatMap((block) => {
    if (span.start <= block.span.start || span.end >= block.span.end) return [];
    return [{ block, branch: block.branches.findLastIndex((tag) => tag.span.start < span.start) }];
  });
}

const LEAVES: ReadonlySet<string> = new Set(['column', 'literal', 'placeholder', 'table', 'cte']);

function checkBranches(
  query: Query,
  blocks: readonly TemplateBlock[],
  context: RewriteContext,
): void {
  const checkSpan = (span: Span, around: readonly string[]): void => {
    for (const guard of branchesAt(span, blocks)) {
      if (around.includes(conditionOf(guard))) continue;
      const tag = guard.block.branches[guard.branch] ?? guard.block;
      throw cutsAcross(tag.span, `This {% ${guard.block.style} %}`, context);
    }
  };
  const visit = (node: Node, around: readonly string[]): void => {
    const inside = (guard: Guard | undefined): readonly string[] =>
      guard === undefined ? around : [...around, ...nesting(guard).map(conditionOf)];
    if (LEAVES.has(node.kind)) checkSpan(node.span, around);
    const helpers = new Set<Node>();
    for (const item of node.kind === 'select' ? node.items : []) {
      if (item.kind === 'star') checkSpan(item.span, inside(item.guard));
      else if (item.origin === 'transom') helpers.add(item.expression);
    }
    forEachChild(node, (child, guard) => {
      checkKey(child, node, context);
      const idle = helpers.has(child) ? wholeBranches(child, blocks) : [];
      visit(child, [...inside(guard), ...idle]);
    });
  };
  visit(query, []);
}

/** The `if` branches that all of a helper came from. Computing it needlessly changes no row. */
function wholeBranches(helper: Node, blocks: readonly TemplateBlock[]): string[] {
  let shared: string[] | undefined;
  walk(helper, ({ kind, span }) => {
    if (!LEAVES.has(kind) || !hasPosition(span)) return true;
    const branches = branchesAt(span, blocks).filter(({ block }) => block.style === 'if');
    const here = branches.map(conditionOf);
    shared = shared?.filter((condition) => here.includes(condition)) ?? here;
    return true;
  });
  return shared ?? [];
}

function checkKey(child: Node, parent: Node, context: RewriteContext): void {
  const isAll = child.kind === 'placeholder' && child.role === 'position' && child.text === 'ALL';
  if (isAll && (!context.target.syntax.groupByAll || isMisplacedKey(child, parent))) {
    const help = 'Declare the table with CREATE TABLE, or list the keys.';
    context.refuse(child.span, 'this GROUP BY ALL without a list of the columns of its *', help);
  }
  if (isMisplacedKey(child, parent)) throw cutsAcross(child.span, 'This templated key', context);
}

/** Some keys mean something only in the list that they were written in. */
function isMisplacedKey(child: Node, parent: Node): boolean {
  if (child.kind === 'placeholder' && child.role === 'position') {
    if (!isQuery(parent)) return true;
    return parent.kind === 'select' && parent.items.some((it) => Object.values(it).includes(child));
  }
  const keys: readonly Node[] = parent.kind === 'window' ? parent.over.partitionBy : [];
  if (roleOf(child) === 'window') return keys[0] !== child;
  if (roleOf(child) === 'tail' && (parent.kind === 'guarded' || parent.kind === 'select'))
    return false;
  const isKey = roleOf(child) === 'tail' || (child.kind === 'guarded' && child.joiner === 'comma');
  return isKey && !keys.includes(child);
}
