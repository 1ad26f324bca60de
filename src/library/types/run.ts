import type { ByName, Diagnostic, SourceOptions } from './common.js';

/**
 * Runs a script in the reference interpreter, and stops at its first error.
 *
 * @throws {OptionError} where an option is wrong, or a cell does not fit its column.
 */
export declare function run(sql: string, options: RunOptions): RunOutcome;

export interface RunOptions extends SourceOptions, CellOptions {
  /** The rows of tables that the schema or the script declares, or that nothing declares. */
  readonly tables?: ByName<InputTable>;
}

/** How to read the cells that are given as text. */
export interface CellOptions {
  /** For a date such as 01/02/2024. */
  readonly dateOrder?: 'dmy' | 'mdy';
  /** For a number such as 1,234. */
  readonly decimalMark?: 'point' | 'comma';
}

export interface InputTable {
  readonly columns: readonly string[];
  /** Text is converted to the declared types. Where there are none, they are inferred. */
  readonly rows: readonly (readonly Json[])[];
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export interface RunOutcome<Result = QueryResult> {
  /** One for each query that ran. A script stops at its first error. */
  readonly results: readonly Result[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface QueryResult {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Json[])[];
}
