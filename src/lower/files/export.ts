// INSERT OVERWRITE DIRECTORY.
import { asWrittenText, isUnder, type Export } from '#ir/files';
import { outputColumns } from '#ir/inspect';
import type { Query } from '#ir/source-tree';
import { nodesOf } from '#ir/traverse';
import { describeType } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { DiagnosticError, type Span, type TemplatedText } from '#text';
import type { Environment } from '../environment.js';
import { lowerQuery } from '../query.js';
import { hasWildcard } from '../reshape.js';
import { partsOfText } from '../scalar/placeholders.js';
import { withLeadingCtes } from '../statements/insert.js';
import { sourceClause } from '../statements/options.js';
import { FileOptions } from './options.js';
import { fileStorage, hiveStorage, type FileStorage } from './storage.js';
import { warnOfTimesWritten } from './zone.js';

export function lowerInsertDirectory(node: syntax.InsertDirectory, env: Environment): Export {
  const query = lowerQuery(withLeadingCtes(node.query, node.with), env);
  const given = fileStorage(node.options);
  const storage = given.format === undefined ? hiveStorage('', []) : given;
  const { format = 'csv', isHive } = storage;
  const path = pathOf(node, storage);
  checkColumns(query, storage, node.head.span, env);
  checkInputs(query, path, env);

  const options = new FileOptions(storage.options, env);
  const compression = options.plain('compression', 'codec')?.toLowerCase();
  const isUsual = compression === (format === 'parquet' ? 'snappy' : 'none');
  const keepsSpaces = ['ignoreleadingwhitespace', 'ignoretrailingwhitespace'].map((it) =>
    options.flag(it),
  );
  const result: Export = {
    kind: 'export',
    query,
    path,
    format,
    extension: format === 'text' ? 'txt' : format,
    ...options.delimited(false),
    compression: isUsual ? undefined : codecNamed(compression, format),
    isSorted: nodesOf(query, 'select', 'setOperation').some(({ orderBy }) => orderBy.length > 0),
    quotesAll: options.flag('quoteall') ?? false,
    trims: format === 'csv' && !isHive && keepsSpaces.some((it) => it !== false),
    writesInstants: !isHive,
    head: sourceClause('DIRECTORY', node.head.span, env),
    span: node.span,
  };
  options.reportRest('hold the same text');
  warnOfTimesWritten(result, outputColumns(query), env);
  return result;
}

/** A codec can be named by its class, as in org.apache.hadoop.io.compress.GzipCodec. */
function codecNamed(name: string | undefined, format: string): string | undefined {
  const codec = name?.replace(/^.*\.|codec$/g, '');
  if (codec !== 'none' && codec !== 'uncompressed') return codec;
  return format === 'parquet' ? 'uncompressed' : undefined;
}

function pathOf(node: syntax.InsertDirectory, storage: FileStorage): TemplatedText {
  const written = node.path ?? storage.path;
  const path = written && partsOfText(written);
  if (path && asWrittenText(path).trim() !== '' && !(node.path && storage.path)) return path;
  const help = "Write the path once: after DIRECTORY, or in OPTIONS (path '...').";
  throw new DiagnosticError('invalid-path', node.head.span, 'This names no one directory.', help);
}

function checkColumns(query: Query, storage: FileStorage, span: Span, env: Environment): void {
  const columns = outputColumns(query);
  const kinds = columns.map(({ type }) => type.kind);
  const isOneText = kinds.length === 1 && ['string', 'unknown'].includes(kinds[0] ?? '');
  if (storage.format === 'text' && !isOneText && !hasWildcard(columns)) {
    const message = 'A text file takes one column, of the type STRING.';
    env.diagnostics.error('type-mismatch', span, message, 'Join the values with concat_ws.');
  }
  const nested = columns.find(({ type }) => ['array', 'map', 'struct'].includes(type.kind));
  if (storage.format === 'csv' && !storage.isHive && nested !== undefined) {
    const message = `CSV cannot hold ${nested.name}, of the type ${describeType(nested.type)}.`;
    env.diagnostics.error('type-mismatch', span, message, 'Write it as text with to_json.');
  }
}

/** A target would delete the files before it found out that the query needs them. */
function checkInputs(query: Query, path: TemplatedText, env: Environment): void {
  for (const { files, span } of nodesOf(query, 'table')) {
    if (!files || !isUnder(files.path, path)) continue;
    const message = 'The statement overwrites the files that it reads here.';
    env.diagnostics.error('overwrites-input', span, message, 'Write to another directory.');
  }
}
