import { SOURCES } from '../../dialects/sources.js';
import { applyChanges } from './apply.js';
import { toFinding, type Finding } from './finding.js';
import { Ignores } from './ignores.js';
import { rulesInForce, type Level } from './levels.js';
import { checkPortability } from './portability.js';
import type { Rule } from './rule.js';
import { uncheckedStatement } from './rules/upkeep/unchecked-statement.js';
import { runRules, type Report } from './run-rules.js';
import { overlap, spanKey } from './spans.js';
import { revealSqlCells } from './sql-cells.js';
import { catalogOf, findDialect, parseSource, type ByName } from '../document/read-source.js';
import type { Severity } from '../text/diagnostic.js';
import { SourceText } from '../text/source-text.js';
import type { Span } from '../text/span.js';
import type { TranslateOptions } from '../translate/index.js';

export type { Finding, Level };

type PortabilityOptions = Omit<
  TranslateOptions,
  'to' | 'strict' | 'partial' | 'keywordCase' | 'lineWidth'
>;

export interface CheckOptions extends PortabilityOptions {
  /** Also reports what `translate` would refuse or assume for these targets. */
  readonly to?: string | readonly string[];
  /** The level of rules, of groups of rules, or of `all`. */
  readonly rules?: ByName<Level>;
  /** The source runs in batch mode, which silences the streaming rules. */
  readonly batch?: boolean;
}

export interface CheckResult {
  /** In the order of the text. */
  readonly findings: readonly Finding[];
  /** How many statements may be valid, but could not be read. */
  readonly unchecked: number;
}

export interface FixResult extends CheckResult {
  /** The fixed script, which the findings that are left refer to. */
  readonly text: string;
  /** How many fixes were made. */
  readonly fixed: number;
}

interface Inspection {
  readonly reports: readonly (Report & { readonly severity: Severity })[];
  readonly unchecked: number;
}

/** One fix can uncover another, but never this many in a row. */
const MAX_FIX_PASSES = 10;

/** Finds the mistakes in a script. Faults in the SQL are findings; only wrong options throw. */
export function check(text: string, options: CheckOptions): CheckResult {
  return resultOf(inspect(text, options), text);
}

/** Makes the edits that keep the script's result, and checks what is left. */
export function fix(text: string, options: CheckOptions): FixResult {
  const sameSchema = { ...options, schema: catalogOf(options) };
  let [current, fixed] = [text, 0];
  let inspection = inspect(current, sameSchema);
  for (let pass = 0; pass < MAX_FIX_PASSES; pass++) {
    const fixes = inspection.reports.flatMap((report) => report.fix ?? []);
    if (fixes.length === 0) break;
    const next = applyChanges(current, fixes);
    [current, fixed] = [next.text, fixed + next.count];
    inspection = inspect(current, sameSchema);
  }
  return { ...resultOf(inspection, current), text: current, fixed };
}

function resultOf({ reports, unchecked }: Inspection, text: string): CheckResult {
  const source = new SourceText(text);
  return { findings: reports.map((it) => toFinding(it, it.severity, source)), unchecked };
}

function inspect(text: string, options: CheckOptions): Inspection {
  const inForce = rulesInForce(options.rules);
  const targets = [options.to ?? []].flat();
  const withCatalog = { ...options, schema: catalogOf(options) };
  const source = new SourceText(text);
  const { notebooks } = findDialect(SOURCES, options.from).grammar;
  const { text: sql, cells } = notebooks ? revealSqlCells(text) : { text, cells: [] };
  const script = parseSource(sql, options.from);
  const { reports, unseen, streamed } = runRules(sql, script, [...inForce.keys()], withCatalog);

  // A fault of the source is refused on every target too, and is said once.
  const own = reports.filter(({ rule }) => inForce.has(rule)).map((it) => withoutFixIn(cells, it));
  const said = new Set(own.filter(({ rule }) => rule !== uncheckedStatement).map(placeOf));
  const portability = checkPortability(source, targets, withCatalog).filter(
    (report) => inForce.has(report.rule) && !said.has(placeOf(report)),
  );

  function ranOn(rule: Rule, scope: Span): boolean {
    const touches = (spans: readonly Span[]): boolean => spans.some((it) => overlap(it, scope));
    if (!inForce.has(rule) || touches(unseen)) return false;
    if (rule.group === 'portability') return targets.length > 0;
    return rule.group !== 'streaming' || touches(streamed);
  }
  const ignores = new Ignores(script, source);
  const heard = [...own, ...portability].filter((report) => !ignores.silences(report));
  const distinct = new Map(
    [...withoutHidingFixes(heard), ...ignores.unused(ranOn)].map((it) => [
      `${placeOf(it)} ${it.message}`,
      it,
    ]),
  );
  return {
    reports: [...distinct.values()]
      .flatMap((report) => {
        const severity = inForce.get(report.rule);
        return severity === undefined ? [] : [{ ...report, severity }];
      })
      .sort((a, b) => a.span.start - b.span.start),
    unchecked: reports.filter(({ rule }) => rule === uncheckedStatement).length,
  };
}

/** Spelling out a default frame says that it is meant, which would silence a doubt about it. */
function withoutHidingFixes(reports: readonly Report[]): Report[] {
  const doubted = new Set(reports.filter((it) => it.suggestion).map(({ span }) => spanKey(span)));
  return reports.map((it) => (doubted.has(spanKey(it.span)) ? { ...it, fix: undefined } : it));
}

/** A new line in a `-- MAGIC` cell would lack its prefix. */
function withoutFixIn(cells: readonly Span[], report: Report): Report {
  const isInCell = report.fix !== undefined && cells.some((cell) => overlap(cell, report.span));
  return isInCell ? { ...report, fix: undefined } : report;
}

function placeOf({ code, span }: Report): string {
  return `${code} ${span.start}`;
}
