// The library, less `verify`. Whatever is exported here must keep working in every later release.
import * as checker from './lint/index.js';
import * as explainer from './explain/index.js';
import type { Explanation } from './explain/model.js';
import { resolveTarget, type TargetChoice } from './library/dialect.js';
import type { Public } from './library/options.js';
import * as runner from './run/index.js';
import * as translator from './translate/index.js';

export * from './builder/index.js';
export type { CheckResult, Finding } from './lint/index.js';
export type { DialectDescription } from './library/dialect.js';
export type { LocatedDiagnostic as Diagnostic } from './text/locate.js';
export { OptionError } from './document/read-source.js';
export type { RunOutcome } from './run/index.js';
export type { Translation } from './translate/index.js';
export type { Explanation };

export interface TranslateOptions extends Public<translator.TranslateOptions, 'to'> {
  /** The dialect to write: a name such as `duckdb`, or a description of your own. */
  readonly to: TargetChoice;
}
export type CheckOptions = Public<checker.CheckOptions>;
export type RunOptions = Public<runner.RunOptions, 'onStrayCell'>;
export type ExplainOptions = Public<explainer.ExplainOptions>;

/**
 * Translates a script. Faults in the SQL come back as diagnostics.
 *
 * @throws {OptionError} where an option is wrong, such as an unknown dialect.
 */
export function translate(sql: string, options: TranslateOptions): translator.Translation {
  return translator.translate(sql, { ...options, to: resolveTarget(options.to) });
}

/**
 * Finds the mistakes in a script's windows. Faults in the SQL come back as findings.
 *
 * @throws {OptionError} where an option is wrong, such as an unknown rule.
 */
export function check(sql: string, options: CheckOptions): checker.CheckResult {
  return checker.check(sql, options);
}

/**
 * Runs a script in the reference interpreter, and stops at its first error.
 *
 * @throws {OptionError} where an option is wrong, or a cell does not fit its column.
 */
export function run(sql: string, options: RunOptions): runner.RunOutcome {
  return runner.run(sql, options);
}

/**
 * Says what each window of a script does, and what the target, if any, needs rewritten.
 *
 * @throws {OptionError} where an option is wrong.
 */
export function explain(sql: string, options: ExplainOptions): Explanation {
  return explainer.explain(sql, options);
}
