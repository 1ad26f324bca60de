// COPY ... TO.
import { isComma, joinOptions, pathIn, type FileOption } from '#common/files';
import { text } from '#ir/build';
import { barePath, isRemote } from '#ir/files';
import { outputColumns } from '#ir/inspect';
import type { Command } from '#ir/target-tree';
import { templatedString } from '#ir/templates';
import { isInstant, scaleOf } from '#ir/types';
import type { Export, ExportRules } from '#target';

const SUFFIXES: Readonly<Record<string, string>> = { gzip: '.gz', zstd: '.zst' };
const TEXT_CODECS = Object.keys(SUFFIXES);

/** With a limit on the size of a file, the path is a directory, which OVERWRITE makes or empties. */
const AS_DIRECTORY = "FILE_SIZE_BYTES '1TB', OVERWRITE true";

export const exportRules: ExportRules = {
  formats: {
    csv: TEXT_CODECS,
    json: TEXT_CODECS,
    text: TEXT_CODECS,
    parquet: [...TEXT_CODECS, 'uncompressed', 'brotli', 'lz4', 'lz4_raw'],
  },
  assumes: ({ path }) =>
    isRemote(path)
      ? 'DuckDB can write to this path, and that it holds no other files: one is written there, and none is deleted'
      : 'this path names the same directory where DuckDB runs, and that its parent exists: all the files in it are deleted',
  differences,
  write,
};

function differences({ format, query }: Export): string[] {
  const columns = outputColumns(query);
  const times = columns.flatMap(({ type }) => (type.kind === 'timestamp' ? type : []));
  const mixesTimes = new Set(times.map(isInstant)).size > 1;
  const isJson = format === 'json';
  const found = [
    isJson && columns.some((it) => it.nullable) && 'a field that is NULL is not left out',
    isJson && columns.some(({ type }) => scaleOf(type) > 0) && 'a DECIMAL is written as a DOUBLE',
    (isJson || format === 'csv') && mixesTimes && 'a TIMESTAMP_NTZ ends in Z',
  ];
  return found.filter((it) => it !== false);
}

function write(statement: Export): Command[] {
  const { query, path, format, extension, compression, isSorted, span } = statement;
  const options = joinOptions(optionsOf(statement));
  const copy = { kind: 'command', parts: ['COPY ('], query, span } as const;
  const directory = templatedString(barePath(path));
  const suffix = format === 'parquet' ? '' : (SUFFIXES[compression ?? ''] ?? '');
  const name = `${extension}${suffix}`;
  const asDirectory =
    format === 'text' ? [`FILE_EXTENSION '${name}', ${AS_DIRECTORY})`] : [`${AS_DIRECTORY})`];
  if (!isSorted && !isRemote(path)) {
    return [{ ...copy, after: [') TO ', directory, ' (', ...options, ', ', ...asDirectory] }];
  }
  // Only a single file keeps the order of its rows. It replaces the one that empties the directory.
  const file = { ...copy, after: [') TO ', pathIn(path, `data_0.${name}`), ' (', ...options, ')'] };
  if (isRemote(path)) return [file];
  const empty = `, FILE_EXTENSION '${name}', ${AS_DIRECTORY})`;
  const parts = ['COPY (SELECT 1 LIMIT 0) TO ', directory, ' (FORMAT csv, HEADER false', empty];
  return [{ kind: 'command', parts, span }, file];
}

function optionsOf(statement: Export): FileOption[] {
  const { format, compression, writesInstants, query } = statement;
  const compressed = compression !== undefined && [`COMPRESSION ${compression}`];
  if (format === 'parquet') return [['FORMAT parquet'], compressed];
  if (format === 'text') return [["FORMAT csv, HEADER false, QUOTE '', ESCAPE ''"], compressed];
  const times = outputColumns(query).flatMap(({ type }) => (type.kind === 'timestamp' ? type : []));
  const mayHaveTimes =
    times.length > 0 || outputColumns(query).some(({ type }) => type.kind === 'unknown');
  const zone = times.length > 0 && !times.some(isInstant) ? '' : 'Z';
  const instants = writesInstants &&
    mayHaveTimes && [`TIMESTAMPFORMAT '%Y-%m-%dT%H:%M:%S.%g${zone}'`];
  if (format === 'json') return [['FORMAT json'], instants, compressed];
  const { header, separator, quote, escape = quote && '\\', nullText, quotesAll } = statement;
  return [
    [`FORMAT csv, HEADER ${header}`],
    !isComma(statement) && ['DELIMITER ', templatedString(separator)],
    quote !== '"' && ['QUOTE ', text(quote)],
    escape !== '"' && ['ESCAPE ', text(escape)],
    nullText !== '' && ['NULLSTR ', text(nullText)],
    quotesAll && ['FORCE_QUOTE *'],
    instants,
    compressed,
  ];
}
