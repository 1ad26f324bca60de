// How a result differs from the rows that were expected. The order of rows and columns is free.
import type { TableColumn } from '#interpret/index';
import { at, cached, keyOfAll, type List } from '#interpret/value';
import { Comparer, type Row } from '#tables/compare';
import { TableError, type CellOptions, type RawTable } from '#tables/raw-table';
import { Misfit } from '#tables/readings';
import { columnFinder } from '#tables/typed-table';
import { asChangelog } from '../results.js';
import { expectedCells } from './expected-cells.js';
import type { Subject } from './subjects.js';

export interface ExpectedRow {
  /** Its place in the expectation, from 0. */
  readonly index: number;
  readonly cells: Row;
}

/** Two rows with one key. */
export interface ChangedRow {
  readonly expected: ExpectedRow;
  readonly actual: List;
  readonly differing: readonly number[];
}

export interface Difference {
  readonly subject: Subject;
  /** Those that only the expectation has, and only the result. With any, no rows are compared. */
  readonly missingColumns: readonly string[];
  readonly unexpectedColumns: readonly string[];
  readonly missing: readonly ExpectedRow[];
  readonly unexpected: readonly List[];
  readonly changed: readonly ChangedRow[];
}

export function isSame(it: Difference): boolean {
  const lists = [it.missingColumns, it.unexpectedColumns, it.missing, it.unexpected, it.changed];
  return lists.every((list) => list.length === 0);
}

/** With `changelog`, an expectation that has one more column, `op`, is about the changes. */
export function differenceFrom(
  raw: RawTable,
  given: Subject,
  options: CellOptions & { readonly changelog?: boolean },
): Difference {
  const ops = (names: readonly string[]): number => names.filter((it) => /^op$/i.test(it)).length;
  const isOfChanges = options.changelog && ops(raw.names) > ops(given.columns.map((it) => it.name));
  const subject = isOfChanges ? { ...asChangelog(given), primaryKey: undefined } : given;
  const { columns, data, rowCount, zone } = subject;

  const positions = positionsIn(raw, columns);
  const missingColumns = raw.names.filter((_, position) => !positions.includes(position));
  // JSON Lines leaves out a column whose values are all NULL, and an empty file has no columns.
  const unexpectedColumns = columns
    .filter((_, index) => positions[index] === undefined && !raw.sparse)
    .map(({ name }) => name);
  const ofColumns = { subject, missingColumns, unexpectedColumns };
  if (missingColumns.length + unexpectedColumns.length > 0) {
    return { ...ofColumns, missing: [], unexpected: [], changed: [] };
  }

  const cells = columns.map(({ type }, index) => {
    const position = positions[index];
    const actual = { type, values: at(data, index) };
    return position === undefined ? [] : expectedCells(raw, position, actual, { ...options, zone });
  });
  const rowsOf = <Cell>(lists: readonly (readonly Cell[])[], length: number): (Cell | null)[][] =>
    Array.from({ length }, (_, row) => lists.map((list) => list[row] ?? null));
  const expected = { columns, rows: rowsOf(cells, raw.rowCount) };
  const actual = rowsOf(data, rowCount);
  const { missing, extra } = comparer().leftovers(expected, actual);
  const inOrder = (rows: number[]): number[] => rows.sort((a, b) => a - b);
  return {
    ...ofColumns,
    ...pairedByKey(
      inOrder(missing).map((index) => ({ index, cells: at(expected.rows, index) })),
      inOrder(extra).map((index) => at(actual, index)),
      subject,
    ),
  };
}

function comparer(): Comparer {
  return new Comparer({ closeFloats: true });
}

function positionsIn(raw: RawTable, columns: readonly TableColumn[]): (number | undefined)[] {
  const reason = columns.map(({ name }) => raw.unreadable?.get(name)).find(Boolean);
  if (reason)
    throw new TableError(raw, 'unreadable-column', reason, 'Export it with another type.');
  // A query may give two columns one name, and then only their order tells them apart.
  const isInOrder =
    raw.names.length === columns.length &&
    columns.every(({ name }, index) => (name.trim() || `_c${index}`) === raw.names[index]);
  if (isInOrder) return [...columns.keys()];
  const findColumn = columnFinder(raw);
  return columns.map(({ name }) =>
    raw.names.includes(name) && raw.names.indexOf(name) === raw.names.lastIndexOf(name)
      ? raw.names.indexOf(name)
      : findColumn(name),
  );
}

function pairedByKey(
  lacking: readonly ExpectedRow[],
  spare: readonly List[],
  subject: Subject,
): Pick<Difference, 'missing' | 'unexpected' | 'changed'> {
  const { columns, primaryKey = [] } = subject;
  const key = [...columns.keys()].filter((index) => primaryKey.includes(at(columns, index).name));
  if (key.length === 0) return { missing: lacking, unexpected: spare, changed: [] };
  const keyOf = (row: Row): unknown => {
    const cells = key.map((column) => at(row, column));
    return cells.some((cell) => cell instanceof Misfit) ? row : keyOfAll(cells as List);
  };
  const byKey = new Map<unknown, List[]>();
  for (const row of spare) cached(byKey, keyOf(row), () => []).push(row);
  const missing: ExpectedRow[] = [];
  const changed: ChangedRow[] = [];
  for (const expected of lacking) {
    const actual = byKey.get(keyOf(expected.cells))?.pop();
    if (actual === undefined) {
      missing.push(expected);
      continue;
    }
    const differs = (column: number): boolean =>
      !comparer().sameCell(subject, expected.cells, actual, column);
    changed.push({ expected, actual, differing: [...columns.keys()].filter(differs) });
  }
  return { missing, unexpected: [...byKey.values()].flat(), changed };
}
