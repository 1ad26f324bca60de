// What the page and its worker say to each other.
import type { Zone } from '#ir/time-zone';
import type { Grade, LocatedDiagnostic } from '#text';

/** Everything that the user has set, which is also what a link holds. */
export interface State {
  readonly from: string;
  readonly to: string;
  readonly sql: string;
  readonly table: string;
  readonly csv: string;
  /** The source's session zone. Empty for UTC. */
  readonly zone: string;
  /** `zoned` where instants have the target's zoned type. Empty by default. */
  readonly instants: string;
}

/** The worker answers a state twice, so that a slow query does not hold up its translation. */
export type Reply = Translated | Executed;

export interface Translated {
  readonly kind: 'translated';
  readonly sql: string;
  readonly status: Grade;
  readonly diagnostics: readonly LocatedDiagnostic[];
  /** What is wrong with the settings, as opposed to the SQL. */
  readonly problem?: string;
}

export interface Executed {
  readonly kind: 'executed';
  /** Of the last query. */
  readonly result?: Grid;
  readonly problem?: string;
  readonly pictures: readonly Picture[];
}

/** A cell is its text, or null. `rowCount` includes the rows that were left out. */
export interface Grid {
  readonly columns: readonly { readonly name: string; readonly isNumeric: boolean }[];
  readonly rows: readonly (readonly (string | null)[])[];
  readonly rowCount: number;
}

export type Picture = Timeline | Frames;

interface Described {
  readonly title: string;
  readonly summary: readonly string[];
}

/** Times are milliseconds since 1970. */
export interface Timeline extends Described {
  readonly kind: 'timeline';
  /** One for each key that has sessions of its own, or else a single one. */
  readonly lanes: readonly Lane[];
  readonly isCut: boolean;
  /** The zone to label the times in. It is UTC's for zoneless times, which stay as they are. */
  readonly zone: Zone;
}

export interface Lane {
  readonly label: string;
  readonly events: readonly number[];
  readonly windows: readonly { readonly start: number; readonly end: number }[];
}

/** The rows in the window's order, with the function's value in the last column. */
export interface Frames extends Described {
  readonly kind: 'frames';
  readonly grid: Grid;
  /** For each row, the first and last row that its value comes from. */
  readonly frames: readonly (readonly [number, number] | null)[];
  readonly partitionStarts: readonly number[];
}
