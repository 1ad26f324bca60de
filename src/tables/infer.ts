// The type of a column that no schema declares: the narrowest that all of its cells fit.
import type { Value } from '#interpret/index';
import { withLeaves } from '#ir/nested';
import * as types from '#ir/types';
import type { SqlType } from '#ir/types';
import { someText } from './raw-table.js';
import type { CellOptions, Cells, RawTable, TableError } from './raw-table.js';
import { isNullWord, misfit, readColumn } from './read-column.js';
import { isoParts, namesZone } from './times.js';

const WHOLE_NUMBERS = [types.INT, types.BIGINT, types.decimalType(types.MAX_DECIMAL_PRECISION, 0)];
const NUMBER_LIKE = /^\s*(?:[-+−(]?\.?\p{Nd}[\p{Nd}\s.,'’]*(?:e[-+]?\d+)?[-)]?|nan|-?inf\w*)\s*$/iu;
/** A leading zero marks a code, such as 007. Among commas, "1,2" is more likely to be a list. */
const CODE = /^\s*0\d/;
const CODE_OR_LIST = /^\s*0\d|,(?!\d{3}(?!\d))/;

/** So many cells decide which types are worth trying on a whole column. */
const SAMPLE_SIZE = 100;

export function inferColumn(
  table: RawTable,
  column: number,
  options: CellOptions,
): { type: SqlType; values: Value[] } {
  const stored = table.types?.[column];
  const own =
    stored && withLeaves(stored, (it) => (it === types.TIMESTAMP ? (options.timestamp ?? it) : it));
  const cells = table.cells[column] ?? [];
  let stray: TableError | undefined;
  for (const type of own ? [own] : [...candidateTypes(cells, table, options), types.STRING]) {
    const values = readColumn(table, column, type, options);
    if (typeof values === 'number') {
      // The type that got furthest is the one that the column was meant to have.
      if (values > (stray?.cell?.row ?? -1)) stray = misfit(table, column, values, type);
      continue;
    }
    if (stray !== undefined && type.kind === 'string') options.onStrayCell?.(stray);
    return { type, values };
  }
  throw stray;
}

function candidateTypes(
  cells: Cells,
  { separator }: RawTable,
  { decimalMark, timestamp = types.TIMESTAMP }: CellOptions,
): readonly SqlType[] {
  if (separator === undefined) {
    const values = Array.from({ length: cells.length }, (_, row) => cells.at(row));
    const type = typeOfValues(values);
    if (type.kind !== 'string') return [type];
    // NaN and very long fractions arrive as text, among the numbers.
    if (values.some(isNumber)) return [types.DOUBLE];
  }
  const sample = sampleOf(cells);
  const most = (test: (text: string) => boolean): boolean =>
    sample.filter(test).length > sample.length / 2;
  const some = (pattern: RegExp): boolean => someText(cells, (text) => pattern.test(text));

  // Eight digits alone are a date only where a schema says so.
  if (most((text) => /\D/.test(text.trim()) && isoParts(text, 'dmy') !== undefined)) {
    if (!some(/:/)) return [types.DATE];
    return [types.isInstant(timestamp) || someText(cells, namesZone) ? types.INSTANT : timestamp];
  }
  if (separator === undefined) return [];
  if (sample.length > 0 && sample.every((text) => /^\s*(?:true|false)\s*$/i.test(text)))
    return [types.BOOLEAN];
  if (!most((text) => NUMBER_LIKE.test(text))) return [];
  if (!some(/[^-\d]|^0\d/)) return [...WHOLE_NUMBERS, types.DOUBLE];
  if (some(separator === ',' && decimalMark === undefined ? CODE_OR_LIST : CODE)) return [];
  return some(/[.,]|\de/i) ? [types.DOUBLE] : [...WHOLE_NUMBERS, types.DOUBLE];
}

function sampleOf(cells: Cells): string[] {
  const sample: string[] = [];
  for (let row = 0; row < cells.length && sample.length < SAMPLE_SIZE; row++) {
    const cell = cells.at(row);
    if (typeof cell === 'string' && !isNullWord(cell)) sample.push(cell);
  }
  return sample;
}

/** For cells that carry their own kind, as JSON does. A mix of kinds is text. */
function typeOfValues(cells: readonly unknown[]): SqlType {
  const values = cells.filter((cell) => cell !== null && cell !== undefined);
  if (values.length === 0) return types.STRING;
  if (values.every((value) => typeof value === 'boolean')) return types.BOOLEAN;
  if (values.every(isNumber)) return numberType(values);
  if (values.every((value) => Array.isArray(value))) {
    return types.arrayType(typeOfValues(values.flat()));
  }
  if (values.some((value) => typeof value !== 'object' || Array.isArray(value)))
    return types.STRING;

  const fields = new Map<string, unknown[]>();
  for (const [name, value] of values.flatMap((record) => Object.entries(record))) {
    if (!fields.has(name)) fields.set(name, []);
    fields.get(name)?.push(value);
  }
  const typed = [...fields].map(([name, field]) => ({ name, type: typeOfValues(field) }));
  return { kind: 'struct', fields: typed };
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

function numberType(numbers: readonly (number | bigint)[]): SqlType {
  const isWhole = (value: number | bigint): boolean =>
    typeof value === 'bigint' || Number.isSafeInteger(value);
  const fits = (limit: number): boolean => numbers.every((n) => n >= -limit && n < limit);
  if (!numbers.every(isWhole)) return types.DOUBLE;
  if (fits(2 ** 31)) return types.INT;
  return fits(2 ** 63) ? types.BIGINT : types.decimalType(types.MAX_DECIMAL_PRECISION, 0);
}
