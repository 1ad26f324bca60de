import { copy } from '#ir/build';
import { namedRelations } from '#ir/inspect';
import type { Column, Expression, Select } from '#ir/target-tree';
import type { RewritePass } from '#target';
import { replaceColumns } from './blocks/columns.js';
import { replaceNode } from './blocks/wrap.js';
import { eachBlock } from './rewrite.js';

export const fileReaders: RewritePass = {
  name: 'file-readers',
  phase: 'rewrite',
  summary: "Files that a query names by their path are read with the target's own function.",
  occursIn: { table: ({ files }) => files !== undefined },
  apply: eachBlock((given, context) => {
    let select: Select = given;
    const paths = new Map<Column, Expression>();
    for (const table of namedRelations(given.from)) {
      if (table.kind !== 'table' || table.files === undefined) continue;
      const help = 'Load the files into a table, and read that.';
      const { source, path } =
        context.target.readFiles?.(table.files, context.site(table, table.span)) ??
        context.refuse(table.span, 'reading files by their path', help);
      paths.set(table.files.pathColumn, path);
      select = replaceNode(select, table, copy(table, { source, files: undefined }));
    }
    return replaceColumns(select, paths);
  }),
};
