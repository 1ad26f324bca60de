// What templates leave in the IR: names that hold placeholders, and control flow.
import { nesting, NO_SPAN, readTemplatedName } from '#text';
import type { Guard, Span, TemplateBlock, TemplatedText } from '#text';
import { literal } from './build.js';
import type { Expression, GuardedTerm, Placeholder } from './expression.js';
import { GUARDS, holds } from './facts.js';
import { asWrittenText } from './files.js';
import { make, makeIn } from './nodes.js';
import { namedRelations } from './outputs.js';
import type { Lowered, Phase } from './phase.js';
import type { Query } from './query.js';
import { forEachChild, isQuery, nodesOf, walk, type Node } from './traverse.js';
import { STRING, UNKNOWN } from './types.js';

export { readTemplatedName, templatedName } from '#text';

/** A name as messages show it. */
export function shownName(name: string): string {
  const parts = readTemplatedName(name)?.parts ?? [name];
  return asWrittenText(parts);
}

const DBT_TABLE =
  /^\{\{-?\s*(ref|source)\s*\(\s*(?:['"](\w+)['"]\s*,\s*)?['"](\w+)['"][\s,]*\)\s*-?\}\}$/;

/** The name that dbt usually gives to `{{ ref('t') }}` or `{{ source('s', 't') }}`. Else empty. */
export function usualDbtPath(tag: string): string[] {
  const [, kind, first, name] = (tag.startsWith('{{') && DBT_TABLE.exec(tag)) || [];
  if (name === undefined) return [];
  return kind === 'source' && first !== undefined ? [first, name] : [name];
}

/** Reads whatever column a dotted name comes to mean once it is filled in. */
export function templatedReference(path: readonly string[], span: Span): Placeholder {
  const text = path.map(shownName).join('.');
  return make.placeholder({ text, path, role: 'sql', type: UNKNOWN, span });
}

/** A string. With a placeholder in it, it is not a literal: nothing may fold it or read it. */
export function templatedString(parts: TemplatedText): Expression {
  if (parts.every((part) => typeof part === 'string')) return literal(parts.join(''), STRING);
  const text = asWrittenText(parts);
  return make.placeholder({ text: `'${text}'`, parts, type: STRING, span: NO_SPAN });
}

/** The value, where Jinja may drop it from its list or repeat it there. */
export function guardedTerm<P extends Phase = Lowered>(
  operand: Expression<P>,
  guard: Guard | undefined,
  joiner: GuardedTerm['joiner'],
): Expression<P> {
  const { type, span } = operand;
  return guard === undefined
    ? operand
    : makeIn<P>().guarded({ guard, joiner, operand, type, span });
}

/** Every block of control flow in the query. */
export function templateBlocks(root: Node<Phase>): Set<TemplateBlock> {
  const blocks = new Set<TemplateBlock>();
  const add = (guard: Guard | undefined): void => {
    if (guard !== undefined) for (const { block } of nesting(guard)) blocks.add(block);
  };
  walk(root, (node) => {
    if (!holds(node, GUARDS)) return false;
    if (node.kind === 'select') for (const { guard } of node.items) add(guard);
    if (isQuery(node) && node.limit) templateBlocks(node.limit).forEach((it) => blocks.add(it));
    forEachChild(node, (_, guard) => add(guard));
    return true;
  });
  return blocks;
}

/** The queries that end in placeholders. */
export function withTrailing(root: Node<Phase>): Query<Phase>[] {
  return nodesOf(root, 'select', 'setOperation').filter(({ trailing }) => trailing !== undefined);
}

/** Which clauses a query has, and which relations it reads. */
export function shapeOf(query: Query<Phase>): string {
  const clauses: unknown[] = [query.orderBy.length, query.limit, query.offset];
  if (query.kind === 'setOperation') return clauses.map(Boolean).join();
  clauses.push(query.where, query.groupBy?.length, query.having, query.qualify);
  const relations = namedRelations(query.from).map(({ columns }) => columns[0]?.id);
  return [...clauses.map(Boolean), ...relations].join();
}

export function roleOf(node: Node<Phase>): Placeholder['role'] {
  return node.kind === 'placeholder' ? node.role : undefined;
}
