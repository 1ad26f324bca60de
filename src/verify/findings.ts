// What verify reports, as plain data.
import type { LocatedDiagnostic, Range } from '../text/locate.js';

export type VerifyStatus =
  /** The translation gave the source's rows on every table. */
  | 'agrees'
  /** The source leaves its result open, through ties or random numbers. What it fixes agrees. */
  | 'unspecified'
  | 'mismatch'
  /** The engine rejected the translation, or failed on data that the source accepts. */
  | 'engine-error'
  /** No table got past the query's conditions, so agreeing proves nothing. */
  | 'not-exercised'
  | 'not-checked'
  /** A query was made that checks the translation where it is run. */
  | 'check-written';

export interface VerifyDiagnostic extends LocatedDiagnostic {
  /** Its position is in the SQL given as `against`, and not in the source. */
  readonly inTranslation?: true;
}

/** Each cell is text, or null for NULL. */
export interface ShownTable {
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  readonly rows: readonly (readonly (string | null)[])[];
}

export interface ShownResult extends ShownTable {
  /** For each row, the columns, from 0, in which it differs from the other result. */
  readonly differing: readonly (readonly number[])[];
}

export interface Counterexample {
  /** No row can be removed from these. Columns that neither side reads are left out. */
  readonly tables: readonly (ShownTable & { readonly name: string })[];
  readonly expected: ShownResult;
  /** Absent where the engine failed. */
  readonly actual?: ShownResult;
  /** SQL for the target that loads the tables and runs the translation. */
  readonly script: string;
}

/** Counts of datasets, each of which is a set of rows for every table that the query reads. */
export interface Tally {
  /** Both sides ran, and what the source fixes of the result was compared. */
  readonly compared: number;
  /** Of those, the ones on which rows got past the query's conditions. */
  readonly exercised: number;
  /** The source query itself fails on these. */
  readonly skipped: number;
}

/** The outcome for one statement of the source. */
export interface Finding extends Range {
  readonly status: VerifyStatus;
  readonly diagnostics: readonly VerifyDiagnostic[];
  readonly datasets: Tally;
  /** The names of the given tables that it read. Any others were generated. */
  readonly givenTables: readonly string[];
  readonly counterexample?: Counterexample;
  /** With `emitCheck`: a query that returns no rows where the translation is right. */
  readonly check?: string;
}

export interface Verification {
  /** Whether there is a finding, and each is `agrees`, `unspecified` or `check-written`. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
  /** Those that concern no one statement of the source. */
  readonly diagnostics: readonly VerifyDiagnostic[];
  /** CREATE statements for the tables that nothing declares, as verify took them to be. */
  readonly inferredSchema?: string;
  /** The engine's name and version, where one ran. */
  readonly engine?: string;
  /** With these two, the run can be repeated. */
  readonly seed: number;
  readonly now: string;
}

export function isPass(status: VerifyStatus): boolean {
  return status === 'agrees' || status === 'unspecified' || status === 'check-written';
}
