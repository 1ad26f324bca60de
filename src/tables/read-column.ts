// Gives the cells of one column a type. Where they can be spelt in two ways, the whole column is
// read in both, and the reading is kept only if the other one fails or agrees.
import { bytesToHex } from '@noble/hashes/utils';
import {
  CELL_BYTES,
  compareValues,
  displayText,
  fromJson,
  kept,
  parseCell,
  plainReader,
  reserve,
  type Value,
} from '#interpret/index';
import type { Zone } from '#ir/time-zone';
import { describeType, isNumeric, isTemporal, type SqlType } from '#ir/types';
import { plainNumber, withoutZeroFraction, type DecimalMark } from './numbers.js';
import { someText, TableError, type CellOptions, type Cells, type RawTable } from './raw-table.js';
import { hasOpenOrder, ISO_DATE, ISO_TIMESTAMP, isoParts, type DateOrder } from './times.js';

type Reader = (text: string) => Value | undefined;

/** In a column that does not hold text, these can only mean NULL. */
const NULL_WORD = /^\s*(?:null|none|na|n\/a|#n\/a|\\N)?\s*$/i;
const MIDNIGHT = /^0:00(?::00(?:\.0+)?)?(?:Z|UTC|\+00(?::?00)?)?$/;
const SHOWN_LENGTH = 60;
const MAX_SHARED_TEXTS = 50_000;

export function isNullWord(text: string): boolean {
  return NULL_WORD.test(text);
}

/** The column's values, or else the first row that does not fit the type. */
export function readColumn(
  table: RawTable,
  column: number,
  type: SqlType,
  options: CellOptions,
): Value[] | number {
  const cells = table.cells[column] ?? [];
  const zone = table.namesInUtc?.includes(table.names[column] ?? '') ? 0 : (options.zone ?? 0);
  // Most columns have only the plainest spelling, which is quick to read and has one meaning.
  const mayHaveDecimalComma = options.decimalMark
    ? options.decimalMark === 'comma'
    : table.separator === ';';
  const readPlain = isNumeric(type) && mayHaveDecimalComma ? undefined : plainReader(type, zone);
  const plain = readPlain && readAllPlain(cells, readPlain);
  if (plain !== undefined) return plain;

  const readings = readersFor(cells, type, table, { ...options, zone }).map((read) =>
    readAll(cells, type, zone, read),
  );
  const [values, rival] = readings.filter((reading) => reading.length === cells.length);
  if (values === undefined) return Math.max(...readings.map((reading) => reading.length));

  const row = rival?.findIndex((value, at) => compareValues(value, values[at] ?? null) !== 0) ?? -1;
  if (row < 0) return values;
  const meanings = [values[row], rival?.[row]].map((value) =>
    displayText(value ?? null, type, zone),
  );
  const message = `${showCell(cells.at(row))} could be ${meanings.join(' or ')}.`;
  const [code, help] = isTemporal(type)
    ? ['ambiguous-date', 'Give --date-order dmy or --date-order mdy.']
    : ['ambiguous-number', 'Give --decimal-mark point or --decimal-mark comma.'];
  throw new TableError(table, code, message, help, { row, column });
}

export function misfit(table: RawTable, column: number, row: number, type: SqlType): TableError {
  const message = `${showCell(table.cells[column]?.at(row))} does not fit ${describeType(type)}.`;
  const help = isTemporal(type)
    ? `Write it as 2024-03-31${type.kind === 'date' ? '' : ' 23:59:59'}, or declare another type.`
    : 'Correct the cell, declare another type, or give --null if it means NULL.';
  return new TableError(table, 'invalid-cell', message, help, { row, column });
}

function showCell(cell: unknown): string {
  const text = JSON.stringify(cell, (_, item) => {
    if (item instanceof Uint8Array) return `X'${bytesToHex(item)}'`;
    if (item instanceof Map) return Object.fromEntries(item);
    return typeof item === 'bigint' ? `${item}` : item;
  });
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text;
}

/** Apart from `readAll`, this loop stores only numbers, which V8 then need not wrap as objects. */
function readAllPlain(cells: Cells, read: Reader): Value[] | undefined {
  reserve(cells.length * CELL_BYTES);
  const values = new Array<Value>(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells.at(row);
    const value = typeof cell === 'string' ? read(cell) : undefined;
    if (value === undefined && cell !== null) return undefined;
    values[row] = value ?? null;
  }
  return values;
}

/** Stops at the first cell that does not fit. */
function readAll(cells: Cells, type: SqlType, zone: Zone, read: Reader): Value[] {
  reserve(cells.length * CELL_BYTES);
  const values = new Array<Value>(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells.at(row);
    let value = typeof cell === 'string' ? read(cell) : fromJson(cell, type, zone);
    if (value === undefined && typeof cell === 'string' && isNullWord(cell)) value = null;
    if (value === undefined) return values.slice(0, row);
    values[row] = kept(value);
  }
  return values;
}

function readersFor(
  cells: Cells,
  type: SqlType,
  { separator }: RawTable,
  { dateOrder, decimalMark, zone }: CellOptions,
): Reader[] {
  if (isTemporal(type)) {
    const isOpen = dateOrder === undefined && someText(cells, hasOpenOrder);
    const orders: DateOrder[] = isOpen ? ['dmy', 'mdy'] : [dateOrder ?? 'dmy'];
    return orders.map((order) => timeReader(type, order, zone));
  }
  if (isNumeric(type)) {
    // Semicolons separate fields where the comma is taken, and there 1.234 may be over a thousand.
    const isOpen =
      !decimalMark && (separator === ';' || someText(cells, (text) => text.includes(',')));
    const marks: DecimalMark[] = isOpen ? ['point', 'comma'] : [decimalMark ?? 'point'];
    return marks.map((mark) => numberReader(type, mark));
  }
  return [type.kind === 'string' ? sharingReader() : (text) => parseCell(text, type, zone)];
}

/** Keeps one copy of each text, until there are so many that they seem not to repeat. */
function sharingReader(): Reader {
  const known = new Map<string, string>();
  return (text) => {
    if (known.size === MAX_SHARED_TEXTS) return text;
    const shared = known.get(text);
    if (shared === undefined) known.set(text, text);
    return shared ?? text;
  };
}

function numberReader(type: SqlType, mark: DecimalMark): Reader {
  // A cast reads Java's 5d and 5f as numbers, but in a table they are text.
  const parse: Reader = (text) =>
    type.kind === 'float' && /[\d.][df]\s*$/i.test(text) ? undefined : parseCell(text, type);
  return (text) => {
    const direct = mark === 'point' ? parse(text) : undefined;
    if (direct !== undefined) return direct;
    const plain = plainNumber(text, mark);
    if (plain === undefined) return undefined;
    return parse(type.kind === 'integer' ? withoutZeroFraction(plain) : plain);
  };
}

function timeReader(type: SqlType, order: DateOrder, zone?: Zone): Reader {
  const usualForm = type.kind === 'date' ? ISO_DATE : ISO_TIMESTAMP;
  return (text) => {
    if (usualForm.test(text)) return parseCell(text, type, zone);
    const parts = isoParts(text, order);
    if (parts === undefined) return undefined;
    const { date, clock = '0:00' } = parts;
    if (type.kind !== 'date') return parseCell(`${date} ${clock}`, type, zone);
    return MIDNIGHT.test(clock) ? parseCell(date, type) : undefined;
  };
}
