import { copy, reference } from '#ir/build';
import { copyColumn, type Column } from '#ir/column';
import { exposedName, namedRelations, relationColumns } from '#ir/inspect';
import { flatMap } from '#ir/lists';
import type { Query, Select } from '#ir/target-tree';
import { nodesOf, transform, transformSelects } from '#ir/traverse';
import { NEEDS_QUALIFIER, replaceColumns } from '#rewrite/blocks/columns';
import type { Pass, RewriteContext } from '#target';

function withClearNames(block: Select, context: RewriteContext): Select {
  const relations = namedRelations(block.from);
  const tables = relations.filter((it) => it.kind !== 'unnest' || it.tableFunction);
  const tableNames = new Set(tables.map((it) => exposedName(it)?.toLowerCase()));
  const all = relationColumns(block.from);
  const isShared = (column: Column): boolean =>
    tableNames.has(column.name.toLowerCase()) ||
    all.some((it) => it !== column && it.name.toLowerCase() === column.name.toLowerCase());
  const renamed = new Map(
    relations
      .flatMap((it) =>
        it.kind === 'unnest' && !it.tableFunction ? it.columns.filter(isShared) : [],
      )
      .map((column) => [column, copyColumn(column, context.freshName(column.name))]),
  );
  const replacements = new Map([...renamed].map(([old, column]) => [old, reference(column)]));
  return transform(replaceColumns(block, replacements), (node) => {
    if (node.kind === 'unnest' && node.columns.some((it) => renamed.has(it))) {
      return copy(node, { columns: node.columns.map((it) => renamed.get(it) ?? it) });
    }
    const isHidden = node.kind === 'column' && tableNames.has(node.column.name.toLowerCase());
    return isHidden ? copy(node, { qualifier: node.qualifier ?? NEEDS_QUALIFIER }) : node;
  });
}

function mayHideColumn(query: Query): boolean {
  const relations = flatMap(nodesOf(query, 'select'), ({ from }) => namedRelations(from));
  if (relations.some(({ kind }) => kind === 'unnest')) return true;
  const names = new Set(relations.map((it) => exposedName(it)?.toLowerCase()));
  return nodesOf(query, 'column').some(({ column }) => names.has(column.name.toLowerCase()));
}

export const hiddenColumns: Pass = {
  name: 'hidden-columns',
  summary:
    "A table's name means its whole row, and hides a column of the same name. Such a column is qualified, and the element of an UNNEST that shares a name is renamed.",
  phase: 'prepare',
  apply: (query, context) =>
    mayHideColumn(query)
      ? transformSelects(query, (block) => withClearNames(block, context))
      : query,
};
