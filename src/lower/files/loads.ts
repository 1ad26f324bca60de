// COPY INTO and LOAD DATA, each of which is an INSERT of what some files hold.
import { outputColumns } from '#ir/inspect';
import type { Insert, Statement } from '#ir/source-tree';
import { nodesOf } from '#ir/traverse';
import type * as syntax from '#syntax/tree/index';
import { fold, refuse, type Environment } from '../environment.js';
import { resolveTable } from '../names/table-names.js';
import { hasWildcard } from '../reshape.js';
import { partsOfText } from '../scalar/placeholders.js';
import { lowerCreateTable } from '../statements/create.js';
import { selectFrom, selectFromQuery } from '../statements/defining-query.js';
import { omit } from '../statements/housekeeping.js';
import { lowerInsert } from '../statements/insert.js';
import { sourceClause } from '../statements/options.js';
import { FileOptions } from './options.js';
import { fileStorage, fileTable } from './storage.js';
import { warnOfTimesRead } from './zone.js';

export function lowerCopyInto(node: syntax.CopyInto, env: Environment): Statement {
  const { table, columns, span } = node;
  if (node.validates) return omit('COPY INTO', span, 'with VALIDATE it loads no rows', env);
  if (node.access !== undefined) {
    const message = 'Assumed that the target can read the files without these credentials.';
    const help = 'Give the target its own access to the path.';
    env.diagnostics.warning('file-option-dropped', node.access.span, message, help);
  }
  const options = new FileOptions(node.copyOptions, env);
  const skipsLoaded = options.flag('force') !== true;
  const evolves = options.flag('mergeschema') === true;
  options.reportRest('give the same rows');
  const query = queryOverFiles(node);
  const hasNoNames =
    node.format === 'csv' && !new FileOptions(node.formatOptions, env).flag('header');
  const byName = !columns && !node.byPosition && !(hasNoNames && node.query === undefined);
  const original = sourceClause('COPY INTO', span, env);
  const { declaration } = resolveTable(table, env);
  const creation = declaration?.awaitsColumns;
  if (declaration && creation) env.catalog.remove(declaration);
  else if (evolves) {
    const message = 'Assumed that the files have no column that the table lacks: none is added.';
    env.diagnostics.warning('file-option-dropped', table.span, message, 'Add it with ALTER TABLE.');
  }
  const where = { kind: 'boolean', value: false, span } as const;
  const empty = creation && { ...creation, query: selectFromQuery(query, where), span };
  const create = empty && lowerCreateTable(empty, env);
  const head = { kind: 'insert', overwrite: false, table, partition: [], span } as const;
  const insert: Insert = { ...lowerInsert({ ...head, columns, byName, query }, env), skipsLoaded };
  warnOfUnseenTimes(insert, env);
  if (create === undefined) return { ...insert, original };
  return { kind: 'sequence', statements: [create, insert], original, span };
}

/** Fields that the query only passes on through a * are converted by the target. */
function warnOfUnseenTimes({ query, definition = [], table }: Insert, env: Environment): void {
  const files = nodesOf(query, 'table').find((it) => it.files)?.files;
  if (files && !files.infersTypes && hasWildcard(outputColumns(query)))
    warnOfTimesRead(files, definition, true, table.span, env);
}

function queryOverFiles(node: syntax.CopyInto): syntax.Query {
  const { format, formatOptions: options, query } = node;
  const files = { format, path: pathWithNames(node), options };
  const table = fileTable(files, node.path.span);
  if (query?.body.kind !== 'select' || query.body.from?.kind !== 'table') return selectFrom(table);
  return { ...query, body: { ...query.body, from: { ...table, alias: query.body.from.alias } } };
}

/** FILES and PATTERN say which of the files in the folder are meant. */
function pathWithNames({
  path,
  names,
  pattern,
}: syntax.CopyInto): syntax.FileTable['files']['path'] {
  const [first, ...others] = pattern ? [pattern] : names;
  if (first === undefined) return path;
  const listed = [...partsOfText(first), ...others.flatMap((it) => [',', ...partsOfText(it)])];
  const chosen = others.length > 0 ? ['{', ...listed, '}'] : listed;
  const parts = [...partsOfText(path), path.value.endsWith('/') ? '' : '/', ...chosen];
  return { value: path.value, parts };
}

/** The files are in the table's own format, which only its definition tells. */
export function lowerLoadData(node: syntax.LoadData, env: Environment): Statement {
  const { table, overwrite, partition, span } = node;
  const original = sourceClause('LOAD DATA', span, env);
  const creation = resolveTable(table, env).declaration?.storedAs;
  if (creation === undefined) return { kind: 'omitted', clause: original, needed: true, span };
  const { format = 'csv', options } = fileStorage(creation.options);
  const fixed = new Set(partition.map(({ column }) => fold(column.text, env)));
  const columns = creation.elements
    .filter((it) => it.kind === 'column-definition')
    .filter(({ name }) => !fixed.has(fold(name.text, env)));
  if (partition.some(({ value }) => value === undefined)) {
    const what = 'LOAD DATA into a partition without its value';
    refuse(env, 'unsupported-statement', span, what, 'Give each partition column a value.');
  }
  // The definition may be in another file, so what is said of its parts is said of the path.
  const at = { span: node.path.span };
  const files = {
    format,
    path: node.path,
    options: options.map((it) => ({ ...it, ...at })),
    columns: columns.map((it) => ({ ...it, type: it.type && { ...it.type, ...at } })),
  };
  if (!node.local) {
    const message = 'The files stay where they are: the source moves them into the table.';
    env.diagnostics.note('option-dropped', node.path.span, message);
  }
  const query = selectFrom(fileTable(files, node.path.span));
  const head = { kind: 'insert', table, overwrite, partition, byName: false, span } as const;
  return { ...lowerInsert({ ...head, query }, env), original };
}
