import type { ByName, Instants, Range, Severity, SourceOptions, UnreadSql } from './common.js';

/**
 * Finds the mistakes in a script's windows. Faults in the SQL come back as findings.
 *
 * @throws {OptionError} where an option is wrong, such as an unknown rule.
 */
export declare function check(sql: string, options: CheckOptions): CheckResult;

export interface CheckOptions extends SourceOptions {
  /** Also reports what `translate` would refuse or assume for these targets. */
  readonly to?: string | readonly string[];
  /** The level of rules, of groups of rules, or of `all`. */
  readonly rules?: ByName<Level>;
  /** The source runs in batch mode, which silences the streaming rules. */
  readonly batch?: boolean;
  /** As for `translate`, where `to` is given. */
  readonly collation?: boolean;
  readonly approximateDecimals?: boolean;
  readonly instants?: Instants;
  readonly renames?: ByName<string>;
}

/** `on` gives a rule its usual severity, even one that is off by default. */
export type Level = Severity | 'on' | 'off';

export interface CheckResult {
  /** In the order of the text. */
  readonly findings: readonly Finding[];
  /** How many statements may be valid, but could not be read. */
  readonly unchecked: number;
  /** Absent where all the SQL of a notebook or of Python was read. */
  readonly unread?: UnreadSql;
}

export interface Finding extends Range {
  /** The name that the configuration and `transom-ignore` know it by. */
  readonly rule: string;
  /** The code that `translate` gives the same fault. Most often it is the rule's name. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly help?: string;
  /** For a portability rule: the targets that it holds for. */
  readonly targets?: readonly string[];
  /** An edit that keeps the result. */
  readonly fix?: LocatedChange;
  /** An edit that may change the result. */
  readonly suggestion?: LocatedChange;
  /** Made from the code and the marked text, so it stays the same when lines move. */
  readonly fingerprint: string;
}

export interface LocatedChange {
  readonly title: string;
  /** Each puts `text` in place of its range, which may be empty. */
  readonly edits: readonly (Range & {
    readonly text: string;
  })[];
}
