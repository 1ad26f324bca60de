// The files that a script reads and writes by their path.
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { exportedText } from '#interpret/export-text';
import { toJson, type Table } from '#interpret/index';
import { asWrittenText, isUnder, type Export, type Files } from '#ir/files';
import { INT } from '#ir/types';
import type { FileStore } from '#run/file-tables';
import type { RawTable } from '#tables/raw-table';
import { DiagnosticError, type TemplatedText } from '#text';
import { Failure, fileFailure, messageOf } from '../failure.js';
import { decodeFile } from '../files/encoding.js';
import { writeAtomically } from '../files/write.js';
import { printNote } from '../output/diagnostics.js';
import { readJsonLines } from './json-lines.js';
import { findFiles, localPath, type FoundFile } from './paths.js';
import { checkTableRows, MAX_TABLE_BYTES, readTableBytes } from './table-file.js';

export interface StoreOptions {
  readonly encoding?: string;
  /** Without it, what a script writes is only kept for its later statements to read. */
  readonly writes?: boolean;
}

/** Reads the files now, since the library for Parquet cannot be waited for during the run. */
export async function openFileStore(
  wanted: readonly Files[],
  options: StoreOptions,
): Promise<FileStore> {
  const onDisk = new Map<string, RawTable[]>();
  for (const files of wanted) {
    if (onDisk.has(files.key) || !/^(csv|json|text|parquet)$/.test(files.format)) continue;
    const parts: RawTable[] = [];
    for (const file of findFiles(files))
      parts.push(withPartition(await readFile(file.path, files, options), file));
    onDisk.set(files.key, parts);
  }
  const written: { statement: Export; rows: Table }[] = [];
  return {
    read(files) {
      const last = written.findLast(({ statement }) =>
        isUnder(full(files.path), full(statement.path)),
      );
      return last ? readWritten(last.statement, last.rows, files) : (onDisk.get(files.key) ?? []);
    },
    write(statement, rows) {
      if (options.writes) writePart(statement, rows);
      else if (written.length === 0) {
        const message = 'The rows for a directory are shown, and no file is written.';
        printNote('files-not-written', message, undefined, 'Give --write-files to write them.');
      }
      written.push({ statement, rows });
    },
  };
}

function full(path: TemplatedText): TemplatedText {
  const local = localPath(path);
  return local === undefined ? path : [local];
}

async function readFile(path: string, files: Files, { encoding }: StoreOptions): Promise<RawTable> {
  const bytes = readTableBytes(path);
  if (files.format === 'parquet') {
    const { readParquet } = await import('./parquet.js');
    return { ...(await readParquet(path, bytes)), name: path };
  }
  const { text } = decodeFile(path, path.endsWith('.gz') ? unzipped(path, bytes) : bytes, encoding);
  return parseText(path, text, files);
}

function unzipped(path: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_TABLE_BYTES });
  } catch (error) {
    const message = `Cannot unpack it: ${messageOf(error)}.`;
    throw new Failure('unreadable-file', message, 'Check that it is a whole gzip file.', { path });
  }
}

function withPartition(table: RawTable, { partition }: FoundFile): RawTable {
  if (partition.length === 0) return table;
  const own = table.names.map((_, index) => table.types?.[index]);
  return {
    ...table,
    names: [...table.names, ...partition.map(([name]) => name)],
    cells: [
      ...table.cells,
      ...partition.map(([, value]) => ({ length: table.rowCount, at: () => value })),
    ],
    types: [
      ...own,
      ...partition.map(([, value]) => (/^-?\d{1,9}$/.test(value ?? '') ? INT : undefined)),
    ],
    partitionCount: partition.length,
  };
}

/** The statement says how the text is laid out, so nothing about it is guessed. */
function parseText(name: string, text: string, files: Files): RawTable {
  if (files.format === 'json') return { ...readJsonLines(name, text), name };
  const lines = (): string[] => text.replace(/\r?\n$|\r$/, '').split(/\r\n?|\n/);
  if (files.format === 'text') {
    const values = text === '' ? [] : lines();
    return { name, names: ['value'], cells: [values], rowCount: values.length };
  }
  const { header, quote, escape = '\\', nullText } = files;
  const delimiter = asWrittenText(files.separator);
  const records =
    quote === ''
      ? lines().flatMap((line) => (line === '' ? [] : [line.split(delimiter)]))
      : csvRecords(name, lines().join('\n'), { delimiter, quoteChar: quote, escapeChar: escape });
  const names = (records[0] ?? []).map((cell, index) => (header && cell) || `_c${index}`);
  const rows = records.slice(Number(header));
  checkTableRows(rows.length, name);
  const isNull = (cell: string): boolean => cell === nullText || (cell === '' && quote !== '');
  const width = rows.reduce((most, row) => Math.max(most, row.length), names.length);
  const cells = Array.from({ length: width }, (_, index) =>
    rows.map((row) => (isNull(row[index] ?? nullText) ? null : row[index])),
  );
  return { name, names, cells, rowCount: rows.length, separator: ',' };
}

function csvRecords(path: string, text: string, layout: Papa.ParseConfig): string[][] {
  const { quoteChar = '"', escapeChar = '\\' } = layout;
  // Papa Parse knows an escaped quote, but not an escaped escape, so each becomes what it does know.
  const [quote, escape] = [quoteChar, escapeChar].map(
    (it) => `\\u{${it.codePointAt(0)?.toString(16) ?? 0}}`,
  );
  const quoted = new RegExp(`${quote}((?:${escape}[^]|[^${quote}])*)${quote}`, 'gu');
  const pair = new RegExp(`${escape}(${quote}|${escape})`, 'gu');
  const doubled = (_: string, inner: string): string =>
    quoteChar +
    inner.replace(pair, (_, it: string) => (it === quoteChar ? it + it : it)) +
    quoteChar;
  const plain =
    escapeChar !== quoteChar && text.includes(escapeChar) ? text.replace(quoted, doubled) : text;
  const { data, errors } = Papa.parse<string[]>(plain, { ...layout, escapeChar: quoteChar });
  const [error] = errors;
  if (error === undefined) return data.filter((row) => row.length > 1 || row[0]?.trim());
  const message = `A quoted cell in row ${(error.row ?? 0) + 1} does not end where a cell should.`;
  throw new Failure('invalid-csv', message, 'Check the options quote and escape.', { path });
}

function readWritten(statement: Export, rows: Table, files: Files): RawTable[] {
  const name = `${asWrittenText(statement.path)}/part-00000.${statement.extension}`;
  const text = exportedText(statement, rows);
  if (text !== undefined)
    return /^(csv|json|text)$/.test(files.format) ? [parseText(name, text, files)] : [];
  if (files.format !== statement.format) return [];
  const { columns, data, rowCount } = rows;
  const cells = columns.map(({ type }, index) =>
    Array.from(data[index] ?? [], (it) => toJson(it, type)),
  );
  const names = columns.map((it) => it.name);
  return [{ name, names, types: columns.map((it) => it.type), namesInUtc: names, cells, rowCount }];
}

/** Nothing is ever deleted, so the directory can hold no more than the file that this replaces. */
function writePart(statement: Export, rows: Table): void {
  const { path, extension, compression, format, head } = statement;
  const fail = (message: string, help: string): never => {
    throw new DiagnosticError('unwritable-directory', head.span, message, help);
  };
  const showRows = 'Leave out --write-files to see the rows.';
  const directory = localPath(path) ?? fail('This path is not one on this machine.', showRows);
  const text =
    exportedText(statement, rows) ?? fail(`run cannot write files as ${format}.`, showRows);
  if (compression !== undefined && compression !== 'gzip')
    fail(`run cannot compress with ${compression}.`, showRows);
  const name = `part-00000.${extension}${compression ? '.gz' : ''}`;
  let others: string[];
  try {
    if (!existsSync(directory)) mkdirSync(directory, { recursive: true });
    others = readdirSync(directory).filter((it) => it !== name);
  } catch (error) {
    throw fileFailure('write', directory, error);
  }
  if (others.length > 0)
    fail('This directory holds other files, and run deletes none.', 'Empty it first.');
  writeAtomically(join(directory, name), compression ? gzipSync(text) : text);
}
