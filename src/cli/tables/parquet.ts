import { parquetMetadata, parquetRead, parquetSchema } from 'hyparquet';
import type { ColumnData, RowGroup, SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { CELL_BYTES, LimitFailure, reserve } from '#interpret/index';
import { dateText, floorQuotient, timestampText } from '#ir/calendar';
import { decimalText } from '#ir/decimal';
import * as types from '#ir/types';
import type { SqlType } from '#ir/types';
import { Failure, messageOf } from '../failure.js';
import { protectNames, restoreNames } from './parquet-names.js';
import { checkTableRows, type TableFile } from './table-file.js';

type Element = SchemaTree['element'];

/** Times become text, because a JavaScript Date would lose the microseconds. */
const PARSERS = {
  dateFromDays: dateText,
  timestampFromMilliseconds: (time: bigint) => timestampText(time * 1000n),
  timestampFromMicroseconds: timestampText,
  timestampFromNanoseconds: (time: bigint) => timestampText(floorQuotient(time, 1000n)),
};

const STORED_TYPES: Readonly<Record<string, SqlType>> = {
  BOOLEAN: types.BOOLEAN,
  INT32: types.INT,
  INT64: types.BIGINT,
  FLOAT: { kind: 'float', bits: 32 },
  DOUBLE: types.DOUBLE,
  BYTE_ARRAY: types.STRING,
};

export async function readParquet(path: string, bytes: Uint8Array): Promise<TableFile> {
  try {
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(file);
    const columns = parquetSchema(metadata).children;
    const rowCount = Number(metadata.num_rows);
    checkTableRows(rowCount, path);
    reserve(rowCount * columns.length * CELL_BYTES);
    const names = columns.map(({ element }) => element.name);
    const columnTypes = columns.map(typeOf);
    columns.forEach(
      ({ element }, at) => columnTypes[at]?.kind === 'decimal' && keepDigits(element),
    );
    protectNames(metadata);

    const options = { file, metadata, compressors, parsers: PARSERS, utf8: false };
    const positions = new Map(columns.map(({ element }, at) => [element.name, at]));
    const cells = names.map((): unknown[] => []);
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      reserve(decodedBytes(group));
      const rowEnd = rowStart + Number(group.num_rows);
      const chunks: ColumnData[] = [];
      await parquetRead({ ...options, rowStart, rowEnd, onChunk: (chunk) => chunks.push(chunk) });
      for (const { columnName, columnData } of chunks) {
        const at = positions.get(columnName) ?? -1;
        for (const value of columnData) cells[at]?.push(toCell(value, columnTypes[at]));
      }
      rowStart = rowEnd;
    }
    if (cells.some(({ length }) => length !== rowCount)) throw new Error('some rows are missing');
    const namesInUtc = names.filter((_, at) => columnTypes[at]?.kind !== 'string');
    return { path, names, cells, rowCount, types: columnTypes, namesInUtc };
  } catch (error) {
    if (error instanceof Failure || error instanceof LimitFailure) throw error;
    const message = `Cannot read it as Parquet: ${messageOf(error)}`;
    throw new Failure('invalid-parquet', message, 'Export the table again.', { path });
  }
}

/** Roughly what a group of rows takes once it is decoded. */
function decodedBytes({ columns, total_byte_size }: RowGroup): number {
  const values = columns.reduce(
    (total, { meta_data }) => total + (meta_data?.num_values ?? 0n),
    0n,
  );
  return Number(total_byte_size) + 2 * CELL_BYTES * Number(values);
}

/** The library turns decimals into doubles, unless it is not told that they are decimals. */
function keepDigits(element: Element): void {
  delete element.converted_type;
  delete element.logical_type;
}

function toCell(value: unknown, type: SqlType | undefined): unknown {
  if (value === null || value === undefined) return null;
  if (type?.kind === 'decimal') return decimalText(digitsOf(value), type.scale);
  return value instanceof Uint8Array
    ? new TextDecoder('utf-8', { fatal: true }).decode(value)
    : restoreNames(value);
}

function digitsOf(value: unknown): bigint {
  if (!(value instanceof Uint8Array)) return BigInt(value as number | bigint);
  const unsigned = value.reduce((digits, byte) => (digits << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(value.length * 8, unsigned);
}

/** Nested columns take their type from their values. */
function typeOf({ element, children }: SchemaTree): SqlType | undefined {
  if (children.length > 0 || element.repetition_type === 'REPEATED') return undefined;
  const logical = element.logical_type;
  const meaning = logical?.type ?? element.converted_type ?? '';
  if (logical?.type === 'DECIMAL') return types.decimalType(logical.precision, logical.scale);
  if (meaning === 'DECIMAL') return types.decimalType(element.precision ?? 38, element.scale ?? 0);
  if (meaning === 'DATE') return types.DATE;
  if (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC) return types.LOCAL_TIMESTAMP;
  if (meaning.startsWith('TIMESTAMP')) return types.INSTANT;
  // Each source writes its own TIMESTAMP in this old form.
  if (element.type === 'INT96') return types.TIMESTAMP;
  if (element.converted_type?.startsWith('UINT')) return undefined;
  return element.type && STORED_TYPES[element.type];
}
