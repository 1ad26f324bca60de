import { extname } from 'node:path';
import type { RawTable } from '../../tables/raw-table.js';
import { decodeFile } from '../files/encoding.js';
import { readLimited } from '../files/read.js';
import { checkFileSize } from './table-size.js';

export interface TableFile extends Omit<RawTable, 'name'> {
  readonly path: string;
  /** The line on which each row starts, where the file has lines. */
  readonly lines?: ArrayLike<number>;
}

export interface TableFileOptions {
  readonly encoding?: string;
  readonly separator?: string;
  /** The unquoted cells that mean NULL, besides the empty one. */
  readonly nulls?: readonly string[];
  readonly keepEmptyRows?: boolean;
}

const JSON_EXTENSIONS = ['.jsonl', '.ndjson', '.json'];

/** Reads a table in whichever format it has, and loads that format's library alone. */
export async function readTableFile(path: string, options: TableFileOptions): Promise<TableFile> {
  const bytes = readLimited(path, checkFileSize);
  const extension = extname(path).toLowerCase();
  const isParquet = [0, bytes.length - 4].every(
    (at) => bytes.toString('latin1', at, at + 4) === 'PAR1',
  );
  if (isParquet || extension === '.parquet') {
    const { readParquet } = await import('./parquet.js');
    return readParquet(path, bytes);
  }
  const { text } = decodeFile(path, bytes, options.encoding);
  if (JSON_EXTENSIONS.includes(extension) || /^\s*\{\s*"/.test(text)) {
    const { readJsonLines } = await import('./json-lines.js');
    return readJsonLines(path, text);
  }
  const { readDelimited } = await import('./delimited.js');
  return readDelimited(path, text, options);
}
