// Finding and replacing the uses of columns.
import { copy, itemOfStar } from '#ir/build';
import type {
  Column,
  ColumnReference,
  Expression,
  Node,
  Select,
  SelectItem,
  StarItem,
} from '#ir/target-tree';
import { nodesOf, transform } from '#ir/traverse';

/** As the qualifier of a column or star: it takes its relation's name, whatever that will be. */
export const NEEDS_QUALIFIER = '';

export type Replacements = ReadonlyMap<Column, Expression>;

/** The columns that are read anywhere in the node, by name or through a star. */
export function usedColumns(...nodes: (Node | undefined)[]): Set<Column> {
  const used = new Set<Column>();
  for (const root of nodes) {
    for (const node of root ? nodesOf(root, 'column', 'select') : []) {
      if (node.kind === 'column') used.add(node.column);
      else for (const star of starsOf(node)) star.columns.forEach((column) => used.add(column));
    }
  }
  return used;
}

export function reads(node: Node | undefined, columns: readonly Column[]): boolean {
  const used = usedColumns(node);
  return columns.some((column) => used.has(column));
}

export function starsOf(select: Select): StarItem[] {
  return select.items.filter((each) => each.kind === 'star');
}

/** Puts expressions in the place of columns. Stars keep their output, and come apart if they must. */
export function replaceColumns<N extends Node>(root: N, replacements: Replacements): N {
  if (replacements.size === 0) return root;
  return transform(root, (node) => {
    if (node.kind === 'column') return replaceReference(node, replacements.get(node.column));
    if (node.kind === 'join') return replaceUsingColumns(node, replacements);
    if (node.kind !== 'select' || starsOf(node).length === 0) return node;
    const items = node.items.flatMap((each) =>
      each.kind === 'star' ? replaceInStar(each, replacements) : [each],
    );
    return copy(node, { items });
  });
}

function replaceReference(old: ColumnReference, replacement: Expression | undefined): Expression {
  if (replacement === undefined) return old;
  return replacement.kind === 'column'
    ? copy(replacement, {
        qualifier: replacement.qualifier ?? old.qualifier,
        origin: old.origin,
        span: old.span,
      })
    : copy(replacement, { span: old.span });
}

/** The column that takes another's place under the same name, if there is one. */
function namesake(column: Column, replacements: Replacements): Column | undefined {
  const replacement = replacements.get(column);
  if (replacement === undefined) return column;
  const keepsName = replacement.kind === 'column' && replacement.column.name === column.name;
  return keepsName ? replacement.column : undefined;
}

function replaceUsingColumns(join: Node & { kind: 'join' }, replacements: Replacements): Node {
  const steps = join.steps.map((step) => ({
    ...step,
    using: step.using?.map(({ left, right, merged }) => ({
      left: namesake(left, replacements) ?? left,
      right: namesake(right, replacements) ?? right,
      merged,
    })),
  }));
  return copy(join, { steps });
}

function replaceInStar(star: StarItem, replacements: Replacements): SelectItem[] {
  const except = star.except.map((column) => namesake(column, replacements) ?? column);
  const items: SelectItem[] = [];
  let run: Column[] | undefined;
  for (const column of star.columns) {
    const kept = namesake(column, replacements);
    const replacement = replacements.get(column);
    if (kept !== undefined) {
      if (run === undefined) items.push({ ...star, columns: (run = []), except });
      run.push(kept);
    } else if (replacement !== undefined) {
      items.push(itemOfStar(star, column, replacement));
      run = undefined;
    }
  }
  return items;
}
