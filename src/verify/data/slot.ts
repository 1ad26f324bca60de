// What a query says about the values worth trying in a stored column.
import type { Column, Expression } from '#ir/source-tree';
import type { TimePattern } from '#ir/time';
import { TIMESTAMP, type SqlType } from '#ir/types';

/** Numbers are millionths and times are microseconds, so one kind of arithmetic serves both. */
export const ONE = 1_000_000n;

/** Shared by the columns that the query compares with each other, so that their values meet. */
export class Hints {
  readonly numbers = new Set<bigint>();
  readonly times = new Set<bigint>();
  readonly texts = new Set<string>();
  /** Distances that matter between two numbers, or two times. */
  readonly numberSteps = new Set<bigint>();
  readonly timeSteps = new Set<bigint>();
  readonly monthSteps = new Set<bigint>();
  /** Where fixed windows start. */
  readonly grids = new Set<{ readonly size: bigint; readonly offset: bigint }>();

  absorb(other: Hints): void {
    for (const field of Object.keys(other) as Exclude<keyof Hints, 'absorb'>[]) {
      for (const value of other[field]) (this[field] as Set<unknown>).add(value);
    }
  }
}

/** What a text or a number stands for, where the query converts it. */
type Disguise =
  | { readonly kind: 'cast'; readonly type: SqlType; readonly isLenient: boolean }
  | { readonly kind: 'pattern'; readonly pattern: TimePattern }
  | { readonly kind: 'epoch'; readonly unit: bigint }
  | { readonly kind: 'json'; readonly paths: readonly (readonly (string | number)[])[] };

export interface Slot {
  readonly name: string;
  readonly type: SqlType;
  readonly nullable: boolean;
  /** No two rows hold the same value. */
  readonly isKey: boolean;
  hints: Hints;
  disguise?: Disguise;
  /** Rows are grouped or partitioned by it. */
  groups?: boolean;
  /** Rows are sorted by it. */
  sorts?: boolean;
  /** It is a count or a position, which a large value would make absurd. */
  counts?: boolean;
  /** The query fails on a NULL in it, which would waste the dataset. */
  failsOnNull?: boolean;
  /** For each mention of the column, the conditions on it alone that rows must meet. */
  readonly filters: Map<Column, Expression[]>;
}

/** The type of the values that the column stands for, which may be in disguise. */
export function meantType({ type, disguise }: Pick<Slot, 'type' | 'disguise'>): SqlType {
  if (disguise?.kind === 'cast') return disguise.type;
  const isTime = disguise?.kind === 'pattern' || disguise?.kind === 'epoch';
  return isTime ? TIMESTAMP : type;
}
