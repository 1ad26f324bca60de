import { parquetMetadata, parquetRead, parquetSchema } from 'hyparquet';
import type { ColumnData, FileMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { CELL_BYTES, LimitFailure, reserve } from '#interpret/index';
import { STRING, type SqlType } from '#ir/types';
import { Failure, messageOf } from '../failure.js';
import { cellOf, columnDecoder, isUnsigned, PARSERS, Unreadable } from './parquet-values.js';
import type { Decoder } from './parquet-values.js';
import { checkTableRows, type TableFile } from './table-file.js';

/** The library assigns fields to plain objects, which lose one that is called `__proto__`. */
const PROTO_STAND_IN = '\0proto';
const SPARK_SCHEMA = 'org.apache.spark.sql.parquet.row.metadata';

export async function readParquet(path: string, bytes: Uint8Array): Promise<TableFile> {
  try {
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(file);
    const columns = parquetSchema(metadata).children;
    const rowCount = Number(metadata.num_rows);
    checkTableRows(rowCount, path);
    reserve(rowCount * columns.length * CELL_BYTES);
    const names = columns.map(({ element }) => element.name);
    const unreadable = new Map<string, string>();
    const giveUp = (name: string, error: unknown): undefined => {
      if (!(error instanceof Unreadable)) throw error;
      const reason = `The column ${name} of ${path} holds ${error.message}, which cannot be read.`;
      unreadable.set(name, reason);
    };
    const intervals = sparkIntervals(metadata);
    const decoders = columns.map((column) => {
      try {
        if (intervals.has(column.element.name)) throw new Unreadable('an INTERVAL');
        return columnDecoder(column);
      } catch (error) {
        return giveUp(column.element.name, error);
      }
    });
    protectNames(metadata);

    const cells: unknown[][] = [];
    const types: (SqlType | undefined)[] = [];
    for (const [at, { element }] of columns.entries()) {
      const decoder = decoders[at];
      const read = decoder && readCells(file, metadata, element.name, decoder);
      const values = await read?.catch((error: unknown) => giveUp(names[at] ?? '', error));
      cells.push(values ?? new Array<unknown>(rowCount).fill(null));
      // An unsigned column gets the narrowest type that its values fit.
      types.push(isUnsigned(element) ? undefined : (decoder?.type ?? STRING));
    }
    if (cells.some(({ length }) => length !== rowCount)) throw new Error('some rows are missing');
    const namesInUtc = names.filter((_, at) => !/^(string|binary)$/.test(types[at]?.kind ?? ''));
    return { path, names, cells, rowCount, types, namesInUtc, unreadable };
  } catch (error) {
    if (error instanceof Failure || error instanceof LimitFailure) throw error;
    const message = `Cannot read it as Parquet: ${messageOf(error)}`;
    throw new Failure('invalid-parquet', message, 'Export the table again.', { path });
  }
}

async function readCells(
  file: ArrayBuffer,
  metadata: FileMetaData,
  name: string,
  decoder: Decoder,
): Promise<unknown[]> {
  const options = { file, metadata, compressors, parsers: PARSERS, utf8: false, columns: [name] };
  const cells: unknown[] = [];
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    reserve(decodedBytes(group));
    const rowEnd = rowStart + Number(group.num_rows);
    const chunks: ColumnData[] = [];
    await parquetRead({ ...options, rowStart, rowEnd, onChunk: (chunk) => chunks.push(chunk) });
    for (const { columnData } of chunks) {
      for (const value of columnData) cells.push(cellOf(value, decoder));
    }
    rowStart = rowEnd;
  }
  return cells;
}

/** Roughly what a group of rows takes once it is decoded. */
function decodedBytes({ columns, total_byte_size }: RowGroup): number {
  const values = columns.reduce(
    (total, { meta_data }) => total + (meta_data?.num_values ?? 0n),
    0n,
  );
  return Number(total_byte_size) + 2 * CELL_BYTES * Number(values);
}

/** Spark stores an interval as a bare number, and says what it is in a schema of its own. */
function sparkIntervals({ key_value_metadata: notes = [] }: FileMetaData): Set<string> {
  const schema = notes.find(({ key }) => key === SPARK_SCHEMA)?.value ?? '{}';
  const { fields = [] } = JSON.parse(schema) as { fields?: { name: string }[] };
  const holdsInterval = (field: object): boolean =>
    /[tT]ype":"interval/.test(JSON.stringify(field));
  return new Set(fields.filter(holdsInterval).map(({ name }) => name));
}

function protectNames(metadata: FileMetaData): void {
  for (const element of metadata.schema) {
    if (element.name === '__proto__') element.name = PROTO_STAND_IN;
  }
  const paths = leafPaths(parquetSchema(metadata));
  for (const { columns } of metadata.row_groups) {
    columns.forEach(({ meta_data }, at) => {
      if (meta_data) meta_data.path_in_schema = paths[at] ?? meta_data.path_in_schema;
    });
  }
}

function leafPaths({ path, children }: SchemaTree): string[][] {
  return children.length === 0 ? [path] : children.flatMap(leafPaths);
}
