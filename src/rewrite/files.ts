import { copy } from '#ir/build';
import { namedRelations } from '#ir/inspect';
import type { Column, Expression, Select } from '#ir/target-tree';
import { nodesOf } from '#ir/traverse';
import { rawText, typed, type RewritePass } from '#target';
import { DiagnosticError } from '#text';
import { replaceColumns } from './blocks/columns.js';
import { replaceNode } from './blocks/wrap.js';
import { eachBlock } from './rewrite.js';
import { warnOfLocalTimes } from './zoned/files.js';

const LOAD_FIRST = 'Load the rows into a table that lists its columns, and read that.';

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
      const { files, span } = table;
      if (files.obstacle !== undefined && table.source === undefined) {
        const message = `${files.obstacle} cannot be translated.`;
        throw new DiagnosticError('unsupported-file-source', span, message, LOAD_FIRST);
      }
      if (table.source === undefined) warnOfLocalTimes(files, table.columns, span, context);
      const readsPath = nodesOf(given, 'column').some(({ column }) => column === files.pathColumn);
      const original = table.source && {
        source: table.source,
        path: typed(files.pathColumn.type, rawText('_metadata.file_path')),
      };
      const { source, path } =
        original ??
        context.target.readFiles?.(files, context.site(table, span), readsPath) ??
        context.refuse(
          span,
          'reading files by their path',
          context.target.statements?.filesHelp ?? LOAD_FIRST,
        );
      paths.set(files.pathColumn, path);
      select = replaceNode(select, table, copy(table, { source, files: undefined }));
    }
    return replaceColumns(select, paths);
  }),
};
