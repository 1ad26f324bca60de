// The tables that --table names.
import { LimitFailure, watchMemory } from '#interpret/index';
import { heapHasRoomFor } from '#library/heap';
import type { CellOptions, RawTable, TableError } from '#tables/raw-table';
import { Failure } from '../failure.js';
import { printWarning } from '../output/diagnostics.js';
import { readTableFile, type TableFile } from '../tables/table-file.js';
import { collectGarbage } from '../v8-flags.js';
import type { TableArguments } from './run-options.js';

export type NamedTableFile = TableFile & RawTable;

export async function readTables(
  args: TableArguments,
  encoding?: string,
): Promise<NamedTableFile[]> {
  const { separator, null: nulls, 'keep-empty-rows': keepEmptyRows } = args;
  const tables: NamedTableFile[] = [];
  watchMemory((bytes) => heapHasRoomFor(bytes, collectGarbage));
  for (const [name, path] of args.table ?? []) {
    if (tables.some((table) => table.name.toLowerCase() === name.toLowerCase())) {
      throw new Failure('usage', `--table names ${name} twice.`, 'Give each table one file.');
    }
    try {
      const file = await readTableFile(path, { encoding, separator, nulls, keepEmptyRows });
      tables.push({ ...file, name });
    } catch (error) {
      throw withLocation(error, path);
    }
  }
  return tables;
}

/** The error to throw on, where a limit may have been reached outside any statement. */
export function withLocation(error: unknown, path: string): unknown {
  if (!(error instanceof LimitFailure)) return error;
  return new Failure(error.code, error.message, error.help, { path });
}

export function tableFailure(error: TableError, tables: readonly NamedTableFile[]): Failure {
  const file = tables.find((table) => table === error.table);
  const location = {
    path: file?.path ?? error.table.name,
    line: error.cell && file?.lines?.[error.cell.row],
  };
  return new Failure(error.code, error.message, error.help, location);
}

export function cellOptionsOf(
  args: TableArguments,
  tables: readonly NamedTableFile[],
): CellOptions {
  return {
    dateOrder: args['date-order'],
    decimalMark: args['decimal-mark'],
    onStrayCell(stray) {
      const help = 'Correct the cell, give --null if it means NULL, or declare the table.';
      const effect = `${stray.message} The whole column is read as text.`;
      const { location } = tableFailure(stray, tables);
      printWarning(new Failure('column-read-as-text', effect, help, location));
    },
  };
}
