import type { Zone } from '#ir/time-zone';
import type { SqlType } from '#ir/types';

/** One column, for which an array will do. A cell is null, text, or what JSON can hold. */
export interface Cells {
  readonly length: number;
  at(row: number): unknown;
}

export function someText(cells: Cells, test: (text: string) => boolean): boolean {
  for (let row = 0; row < cells.length; row++) {
    const cell = cells.at(row);
    if (typeof cell === 'string' && test(cell)) return true;
  }
  return false;
}

/** A table as it was read, before its cells have types. */
export interface RawTable {
  /** What the SQL calls it. */
  readonly name: string;
  readonly names: readonly string[];
  readonly cells: readonly Cells[];
  readonly rowCount: number;
  /** Present where it came from delimited text, in which even numbers are text. */
  readonly separator?: string;
  /** A column with no values may be missing altogether, as in JSON Lines. */
  readonly sparse?: boolean;
  /** How many of the last columns come from the names of its folders, as in `year=2024`. */
  readonly partitionCount?: number;
  /** The types that the file itself gives its columns. `TIMESTAMP` leaves the kind open. */
  readonly types?: readonly (SqlType | undefined)[];
  /** The columns whose times were stored as numbers, which no session's zone moves. */
  readonly namesInUtc?: readonly string[];
  /** By name, why a column's cells could not be read. That matters only to whoever needs them. */
  readonly unreadable?: ReadonlyMap<string, string>;
}

/** Decides what the cells themselves leave open. */
export interface CellOptions {
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly decimalMark?: 'point' | 'comma';
  /** The zone of an instant that is written with no offset. The default is UTC. */
  readonly zone?: Zone;
  /** What the source means by TIMESTAMP, which an undeclared column of times then is. */
  readonly timestamp?: SqlType;
  /** Hears of a cell that made text of an undeclared column whose other cells are not. */
  readonly onStrayCell?: (stray: TableError) => void;
}

/** A table does not fit its columns. `row` counts the rows of data from 0. */
export class TableError extends Error {
  constructor(
    readonly table: RawTable,
    readonly code: string,
    /** The message, without the place. */
    readonly reason: string,
    readonly help: string,
    readonly cell?: { readonly row: number; readonly column?: number },
  ) {
    const column = cell?.column === undefined ? '' : `, column ${table.names[cell.column]}`;
    super(cell ? `Row ${cell.row + 1}${column}: ${reason}` : reason);
  }
}
