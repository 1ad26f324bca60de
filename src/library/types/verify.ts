import type { ByName, Diagnostic, Instants, Range, SourceOptions, UnreadSql } from './common.js';
import type { Place, ProjectFile } from './project.js';
import type { CellOptions, InputTable } from './run.js';

/**
 * Runs each query of a script in the reference interpreter and its translation on a real engine,
 * over the same rows, and compares the results. Faults in the SQL come back as findings. It rejects
 * where an option is wrong or the engine cannot be had.
 */
export declare function verify(sql: string, options: VerifyOptions): Promise<Verification>;

/** Runs the files in their order on both sides, from the same seed tables, and compares every table. */
export declare function verifyPipeline(
  files: readonly ProjectFile[],
  options: Omit<VerifyOptions, 'against' | 'emitCheck'> & { against?: readonly ProjectFile[] },
): Promise<PipelineVerification>;

export interface PipelineVerification extends Verification {
  /** In the order of the run. `affects` names the tables that depend on one that went wrong. */
  readonly findings: readonly (VerifyFinding & Place & { table?: string; affects: string[] })[];
  readonly diagnostics: readonly (VerifyDiagnostic & Place)[];
  readonly tables: readonly { name: string; status: TableStatus; seeded: boolean; cause?: Place }[];
}

export type TableStatus = VerifyStatus | 'seed' | 'unused';

export interface VerifyOptions extends SourceOptions, CellOptions, RunSettings {
  /** The dialect of the translation, such as `duckdb` or `postgres`. */
  readonly to: string;
  /** A translation to check in place of transom's own. It runs on copies of the tables. */
  readonly against?: string;
  /** Your own rows. Tables that are not given are generated. */
  readonly tables?: ByName<InputTable>;
  /** The URL of a PostgreSQL, MySQL or Trino server. By default, the target's embedded engine. */
  readonly engine?: string;
  /** Runs nothing, and gives each finding a `check` for you to run on the target. */
  readonly emitCheck?: boolean;
  /** As for `translate`. The copies of the tables then have the engine's default collation. */
  readonly collation?: boolean;
  /** As for `translate`. A decimal may then differ within its last place. */
  readonly approximateDecimals?: boolean;
  /** As for `translate`. The tables on the engine then have that type too. */
  readonly instants?: Instants;
  /** As for `translate`: the new names that a translation may have for tables. */
  readonly renames?: ByName<string>;
  /** Stops the run before its next query. A server's scratch space is still removed. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: VerifyProgress) => void;
}

export interface RunSettings {
  /** Chooses the generated tables. By default, 0. */
  readonly seed?: number;
  /** How many datasets to generate for each statement. By default, about 80. */
  readonly rounds?: number;
  /** The current time on both sides, such as `2024-03-01 12:00:00` in UTC. By default, the clock's. */
  readonly now?: string | Date;
  /** The seconds that one query may take. By default, 10. */
  readonly timeout?: number;
}

export interface VerifyProgress {
  /** The place of the statement at hand. Only a pipeline has paths. */
  readonly path?: string;
  readonly line: number;
  readonly round: number;
  readonly rounds: number;
}

export interface Verification {
  /** Absent where all the SQL of a notebook or of Python was read. */
  readonly unread?: UnreadSql;
  /** Whether there is a finding, and each is `agrees`, `unspecified` or `check-written`. */
  readonly ok: boolean;
  readonly findings: readonly VerifyFinding[];
  /** Those that concern no one statement of the source. */
  readonly diagnostics: readonly VerifyDiagnostic[];
  /** What verify made up so that the script can run, the same on both sides. */
  readonly assumptions?: readonly Assumption[];
  /** CREATE statements for the tables that nothing declares, as verify took them to be. */
  readonly inferredSchema?: string;
  /** The engine's name and version, where one ran. */
  readonly engine?: string;
  /** With these two, the run can be repeated. */
  readonly seed: number;
  readonly now: string;
}

export interface Assumption {
  readonly kind: 'variable' | 'template' | 'function' | 'clock';
  readonly name: string;
  readonly value: string;
  /** In a pipeline: the one file for which it holds, in place of the others' value. */
  readonly path?: string;
}

export interface VerifyFinding extends Range {
  readonly status: VerifyStatus;
  /** Of a dbt model that tells its runs apart. */
  readonly run?: 'full' | 'incremental';
  readonly diagnostics: readonly VerifyDiagnostic[];
  readonly datasets: Tally;
  /** Of the copies of the source with one mistake each, how many the compared tables tell from it. */
  readonly mutants?: Readonly<Record<'tried' | 'toldApart' | 'untried', number>> & {
    readonly survivors: readonly (Range & { readonly mistake: string })[];
  };
  /** The names of the given tables that it read. Any others were generated. */
  readonly givenTables: readonly string[];
  /** The session's, where that is not UTC. A counterexample then shows instants with an offset. */
  readonly timeZone?: string;
  readonly counterexample?: Counterexample;
  /** With `emitCheck`: a query that returns no rows where the translation is right. */
  readonly check?: string;
}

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

export interface VerifyDiagnostic extends Diagnostic {
  /** Its position is in the SQL given as `against`, and not in the source. */
  readonly inTranslation?: true;
}

export interface Tally {
  /** Both sides ran, and what the source fixes of the result was compared. */
  readonly compared: number;
  /** Of those, the ones on which rows got past the query's conditions. */
  readonly exercised: number;
  /** The source query itself fails on these. */
  readonly skipped: number;
}

export interface Counterexample {
  /** No row can be removed from these. Columns that neither side reads are left out. */
  readonly tables: readonly (ShownTable & { readonly name: string })[];
  /** For a write: the table that the two results are, afterwards. */
  readonly written?: string;
  readonly expected: ShownResult;
  /** Absent where the engine failed. */
  readonly actual?: ShownResult;
  /** SQL for the target that loads the tables and runs the translation. */
  readonly script: string;
}

export interface ShownTable {
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  readonly rows: readonly (readonly (string | null)[])[];
}

export interface ShownResult extends ShownTable {
  /** For each row, the columns, from 0, in which it differs from the other result. */
  readonly differing: readonly (readonly number[])[];
}
