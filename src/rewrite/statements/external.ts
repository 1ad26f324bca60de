// Tables and views over files, on a target whose queries cannot read files by their path.
import { copy, makeTarget } from '#ir/build';
import { outputColumns } from '#ir/inspect';
import type { ColumnDefinition, CreateTable, CreateView, Query, Statement } from '#ir/target-tree';
import { warnOfLocalTimes } from '../zoned/files.js';
import type { StatementContext } from './context.js';
import { loadableFiles, plainFiles } from './loads.js';
import { selectAll } from './staging.js';

function columnsOf(query: Query): ColumnDefinition[] {
  const known = outputColumns(query).filter(({ wildcard }) => !wildcard);
  return known.map(({ name, type }) => ({ name, type, nullable: true, span: query.span }));
}

/** The target's own kind of table over files, where it has one for these. */
export function asExternalTable(
  create: CreateTable,
  context: StatementContext,
): Statement[] | undefined {
  const rules = context.rules.externalTables;
  const { name, whenExists, files: place, span } = create;
  const query = create.original ? create.query : place?.expectsRows ? place.load?.query : undefined;
  const files = query && plainFiles(query);
  if (!rules || !query || !files || files.obstacle || !rules.formats.includes(files.format)) return;
  if (context.keep(create.options).length > 0) return undefined;
  if (!files.hasSchema && !rules.findsColumns?.includes(files.format)) return undefined;
  for (const diagnostic of place?.diagnostics ?? []) {
    if (diagnostic.code !== 'copied-files') context.queries.diagnostics.add(diagnostic);
  }
  warnOfLocalTimes(files, outputColumns(query), name.span, context.queries);
  const table = {
    table: name,
    columns: columnsOf(query),
    keepsOld: whenExists === 'keep',
    files,
    span,
  };
  const drop = { kind: 'drop', object: 'table', name, ifExists: true, span } as const;
  const created = rules.create(table, context.queries.site(table, span));
  return whenExists === 'replace' ? [drop, created] : [created];
}

/** The view reads a table of its own, which stands for the files or holds their rows. */
export function asViewOfTable(
  view: CreateView,
  context: StatementContext,
): Statement[] | undefined {
  const { original, query, span } = view;
  if (original === undefined || context.queries.target.readFiles !== undefined) return undefined;
  const { externalTables, loads } = context.rules;
  const { temporaryTable, temporaryView } = context.queries.target.features;
  const temporary = !externalTables && temporaryTable === 'native' && temporaryView === 'native';
  const name = context.nameFor(view.name, 'files', temporary);
  const table = {
    kind: 'createTable',
    name,
    temporary,
    whenExists: 'replace',
    columns: [],
    span,
  } as const;
  let statements = asExternalTable({ ...table, original, query }, context);
  const load = { kind: 'insert', table: name, query, overwrite: false, span } as const;
  if (
    statements === undefined &&
    loads &&
    plainFiles(query)?.hasSchema &&
    loadableFiles(load, context)
  ) {
    const columns = columnsOf(query);
    const message = `Assumed that the files do not change later: the view reads a copy of their rows, in ${name.key}.`;
    context.warn('copied-files', message, 'Run the statement again when they do.');
    const drop = {
      kind: 'drop',
      object: 'view',
      name: view.name,
      ifExists: true,
      temporary,
      span,
    } as const;
    statements = [
      // A table cannot be dropped while a view reads it.
      ...(view.whenExists === 'replace' ? context.rewrite(drop) : []),
      ...context.rewrite({ ...table, columns }),
      ...context.rewrite({ ...load, definition: columns }),
    ];
  }
  if (statements === undefined) return undefined;
  const rows = makeTarget.table({ name, columns: outputColumns(query), computed: [], span });
  const own = { ...view, original: undefined, query: copy(selectAll(rows), { span }) };
  return [...statements, ...context.rewrite(own)];
}
