// The statements that fill a table from files: COPY INTO, LOAD DATA, and CREATE TABLE with a path.
import { call, copy, exists, integer, item, makeTarget, select } from '#ir/build';
import { hasWildcards, isFolder, type Files } from '#ir/files';
import { outputColumns } from '#ir/inspect';
import type { CreateTable, Insert, Query, Statement } from '#ir/target-tree';
import { BOOLEAN } from '#ir/types';
import { warnOfLocalTimes } from '../zoned/files.js';
import type { StatementContext } from './context.js';
import { noteSteps } from './staging.js';

/** The files, where the query gives their fields just as they are. */
export function plainFiles(query: Query): Files | undefined {
  if (query.kind !== 'select' || query.distinct || (query.where ?? query.limit)) return undefined;
  const isPlain = query.items.every((it) => it.kind === 'star' || it.expression.kind === 'column');
  const { from } = query;
  if (!isPlain || query.groupBy !== undefined) return undefined;
  if (from?.kind === 'derived') return plainFiles(from.query);
  const isWhole = from?.kind === 'table' && from.columns.length === outputColumns(query).length;
  const namesFields = query.items.some(({ kind }) => kind !== 'star');
  return isWhole && (from.files?.hasSchema || !namesFields) ? from.files : undefined;
}

/** Whether the target's own statement for loading can say the INSERT. */
export function loadableFiles(
  { query, byName, partition = [] }: Insert,
  context: StatementContext,
): Files | undefined {
  const rules = context.rules.loads;
  const files = plainFiles(query);
  if (!rules || !files || files.obstacle || partition.length > 0) return undefined;
  // Only the fields of CSV can be loaded by their position.
  if (files.format !== 'csv' && !byName && !files.hasSchema) return undefined;
  const isFile = !isFolder(files) && !hasWildcards(files.path);
  return rules.formats.includes(files.format) && (isFile || !rules.needsFile) ? files : undefined;
}

/** Gives nothing where the INSERT must read the files in its query, or reads none. */
export function asLoad(insert: Insert, context: StatementContext): Statement[] | undefined {
  const { table, definition, overwrite, skipsLoaded = false, span } = insert;
  const rules = context.rules.loads;
  const files = loadableFiles(insert, context);
  if (insert.original && !files && !context.queries.target.readFiles) {
    context.refuse(
      'loading these files',
      context.rules.filesHelp ?? 'Load them with a tool of the target.',
    );
  }
  if (skipsLoaded && !(files && rules?.skipsLoaded)) {
    const message = `Assumed that no file here was loaded before: ${context.title} would add its rows again.`;
    const help = 'Run it once for each file, or move the files away once they are loaded.';
    context.warn('reloads-files', message, help, table.span);
  }
  if (rules === undefined || files === undefined) return undefined;
  warnOfLocalTimes(files, definition, table.span, context.queries);
  const columns = insert.columns ?? definition?.map(({ name }) => name);
  const byName = insert.byName === true || (files.hasSchema && files.format !== 'csv');
  const load = { table, columns, byName, files, span };
  const statements = rules.load(load, context.queries.site(load, span), skipsLoaded);
  if (!overwrite) return statements;
  noteSteps('The load', context);
  return [...context.rewrite({ kind: 'truncate', table, span }), ...statements];
}

/** What follows the CREATE of a table whose location may have files already. */
export function initialRows(create: CreateTable, context: StatementContext): Statement[] {
  const { files, name, whenExists, options = [] } = create;
  const place = options.filter(({ keywords }) => /^(LOCATION|OPTIONS|WITH)$/.test(keywords));
  if (files === undefined || context.keep(place).length > 0) return [];
  const { diagnostics = [], span } = files;
  const load = files.expectsRows ? files.load : undefined;
  const isQueried = load && context.queries.target.readFiles && load.query.kind === 'select';
  if (!load || !(isQueried || (whenExists !== 'keep' && loadableFiles(load, context)))) {
    const message = 'Assumed that there are no files here yet: the table starts out empty.';
    const help = 'If there are any, load them with COPY INTO.';
    context.warn('files-not-loaded', message, help, span);
    return [];
  }
  for (const diagnostic of diagnostics) context.queries.diagnostics.add(diagnostic);
  const insert = { ...load, table: name };
  if (whenExists !== 'keep' || insert.query.kind !== 'select') return context.rewrite(insert);
  // The table may be there already, with these very rows.
  const own = makeTarget.table({ name, columns: [], computed: [], span });
  const where = call('not', [exists(select([item('one', integer(1))], own))], BOOLEAN);
  return context.rewrite({ ...insert, query: copy(insert.query, { where }) });
}
