import { IntList } from '../../interpret/index.js';
import { Failure } from '../failure.js';
import { printNote } from '../output/diagnostics.js';
import { counted } from '../output/terminal.js';
import { filledWidth, readRecords, type CsvRecord } from './csv.js';
import { detectLayout } from './layout.js';
import { PackedCells } from './packed-cells.js';
import type { TableFile, TableFileOptions } from './table-file.js';
import { checkTableRows } from './table-size.js';

/** Reads CSV, TSV and their kin. The header names the columns. */
export function readDelimited(path: string, text: string, options: TableFileOptions): TableFile {
  const { separator, header, skipped } = detectLayout(text, options.separator);
  if (header === undefined) {
    const help = 'A table needs at least a row that names its columns.';
    throw new Failure('invalid-csv', 'The file is empty.', help, { path });
  }
  if (skipped > 0) {
    const message = `Skipped ${counted(skipped, 'line')} above the header on line ${header.line}.`;
    printNote('skipped-rows', message, path);
  }
  const names = header.cells
    .slice(0, filledWidth(header))
    .map((name, index) => name?.trim() || `_c${index}`);
  const padded = names.length > 1 && header.cells.slice(1).every((name) => name?.startsWith(' '));
  const width = names.length;
  const grid = new PackedCells();
  const lines = new IntList();
  let emptyRows = 0;

  for (const record of readRecords(text, { separator, nulls: options.nulls, padded })) {
    const { line, cells } = record;
    if (line < header.line) continue;
    if (record.malformed) throw badQuotes(path, record);
    if (line === header.line) continue;
    // In a table of one column, an empty line is how a NULL is written, so it is an empty row.
    if (cells.length === 1 && width > 1 && filledWidth(record) === 0) continue;
    if (!options.keepEmptyRows && record.empty) {
      emptyRows++;
      continue;
    }
    if (cells.length < width || (cells.length > width && filledWidth(record) > width)) {
      throw wrongWidth(path, record, width, separator);
    }
    for (let index = 0; index < width; index++) grid.push(cells[index] ?? null);
    lines.push(line);
    checkTableRows(lines.length, path, line);
  }

  if (emptyRows > 0) {
    const help = 'Give --keep-empty-rows to read them as rows of NULLs.';
    printNote('skipped-rows', `Skipped ${counted(emptyRows, 'row')} with no values.`, path, help);
  }
  return {
    path,
    // A part of a string keeps the whole of it in memory, and a copy does not.
    names: structuredClone(names),
    cells: names.map((_, column) => ({
      length: lines.length,
      at: (row: number) => grid.at(row * width + column),
    })),
    rowCount: lines.length,
    lines: lines.view(),
    separator: separator.charAt(0),
  };
}

function badQuotes(path: string, { line }: CsvRecord): Failure {
  const message = 'A quoted cell that starts on this line does not end where a cell should.';
  const help = 'Close the quote, and double each quote inside the cell.';
  return new Failure('invalid-csv', message, help, { path, line });
}

function wrongWidth(
  path: string,
  { cells, line }: CsvRecord,
  expected: number,
  separator: string,
): Failure {
  const message = `This row has ${counted(cells.length, 'cell')}, and the header has ${expected}.`;
  const shown = JSON.stringify(separator);
  const help = `Quote any cell that holds ${shown}, or give --separator if that is not the one.`;
  return new Failure('invalid-csv', message, help, { path, line });
}
