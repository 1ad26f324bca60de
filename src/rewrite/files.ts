import { copy } from '#ir/build';
import type { Files } from '#ir/files';
import { namedRelations } from '#ir/inspect';
import { holdsInstants } from '#ir/nested';
import type { Column, Expression, Select, SqlType } from '#ir/target-tree';
import { nodesOf } from '#ir/traverse';
import { rawText, typed, type RewriteContext, type RewritePass } from '#target';
import { DiagnosticError, type Span } from '#text';
import { replaceColumns } from './blocks/columns.js';
import { replaceNode } from './blocks/wrap.js';
import { eachBlock } from './rewrite.js';

const LOAD_FIRST = 'Load the rows into a table that lists its columns, and read that.';

/**
 * A zoned type is read in the zone of the target's session. `columns` are those that the fields
 * become, where they are known.
 */
export function warnOfLocalTimes(
  files: Files,
  columns: readonly { readonly type: SqlType }[] | undefined,
  span: Span,
  context: RewriteContext,
): void {
  const zone = files.zone ?? context.options.zone ?? 0;
  const mayHoldInstants =
    columns?.some(({ type }) => holdsInstants(type) || type.kind === 'unknown') ?? true;
  // Lowering warns of the files in any other zone.
  const isAtRisk = zone === 0 && context.target.storesZoned;
  if (!isAtRisk || !['csv', 'json'].includes(files.format) || !mayHoldInstants) return;
  const message = `Assumed that each timestamp in these files has an offset. ${context.target.title} does not read one without as a time in UTC.`;
  const help = 'Read such a column as STRING, and cast it to TIMESTAMP in the query.';
  context.warn(span, 'assumed-file-offsets', message, help);
}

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
