// Verifies a script, statement by statement.
import type { SqlDocument } from '#document/document';
import { asMap } from '#document/read-source';
import { timestampText } from '#ir/calendar';
import type { Insert, Query, Statement } from '#ir/source-tree';
import { zoneName } from '#ir/time-zone';
import { queryOf } from '#ir/traverse';
import type {
  Verification,
  VerifyDiagnostic,
  VerifyFinding,
  VerifyStatus,
} from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import { countUnread, findRegions, locateUnread, sqlOnly } from '#regions/index';
import { readingZones } from '#run/reading-zones';
import { TableError } from '#tables/raw-table';
import {
  DiagnosticError,
  diagnosticFor,
  gradeOf,
  locateAll,
  locateSpan,
  NO_SPAN,
  SourceText,
  type Diagnostic,
} from '#text';
import { orDiagnostic } from './data/evaluate.js';
import { isDbtModel } from './dbt/model.js';
import { verifyModel } from './dbt/verify-model.js';
import { EngineUnavailable, type Engine } from './engines/engine.js';
import { examine, writeCheck, type Examination, type Outcome } from './examine.js';
import { Inputs } from './inputs.js';
import type { Score } from './mutants/survivors.js';
import type { Plan } from './plan.js';
import { followsFromGuesses } from './schema/assumed.js';
import { prepareScript, type PreparedScript } from './setup/prepare.js';
import { hasRows, plainInsert } from './source-statements.js';
import { spanOf } from './sql/statements.js';
import type { Retry } from './stand-ins/stand-ins.js';
import { requireRunnable, Subject, type Confined } from './subject.js';
import { GivenTranslation, ownTranslation, type Translated } from './translations.js';
import {
  appendsOnly,
  Declarations,
  needsWholeTable,
  notForChecks,
} from './writes/prepare-write.js';
import { onlyNewRows, prepareWrite } from './writes/prepare-write.js';
import { isWriteStatement, type WriteStatement } from './writes/write.js';

const NO_DATASETS = { compared: 0, exercised: 0, skipped: 0 };

export function verifyScript(text: string, plan: Plan): Promise<Verification> {
  return isDbtModel(text, plan) ? verifyModel(text, plan, verifyPlain) : verifyPlain(text, plan);
}

function verifyPlain(text: string, plan: Plan): Promise<Verification> {
  return verifyStatements(prepareScript(text, plan));
}

export async function verifyStatements(script: PreparedScript): Promise<Verification> {
  const { document, plan, catalog, typed, asWritten, assumptions, inferredSchema } = script;
  const hasGuesses = !!inferredSchema || assumptions.some(({ kind }) => kind === 'function');
  const verifier = new Verifier(document, typed, catalog, plan, hasGuesses);
  const findings: VerifyFinding[] = [];
  for (const [index, lowered] of typed.entries()) {
    const finding = await verifier.verify(lowered, asWritten[index] ?? lowered);
    if (finding !== undefined) findings.push(finding);
  }
  const diagnostics = [...locateUnread(document.host), ...verifier.diagnostics];
  const isClean = diagnostics.every(({ severity }) => severity !== 'error');
  return {
    ok: isClean && findings.length > 0 && findings.every(({ status }) => isPass(status)),
    findings,
    diagnostics,
    ...countUnread(document.host),
    ...(assumptions.length > 0 && { assumptions }),
    inferredSchema,
    engine: verifier.engine?.title,
    seed: plan.seed,
    now: timestampText(plan.now),
  };
}

/** `own` are diagnostics about the translation's text, and so already located. */
type Report = Outcome & {
  readonly givenTables?: string[];
  readonly own?: VerifyDiagnostic[];
  /** Where in that text the statements are that were run. */
  readonly paired?: VerifyDiagnostic[];
};

class Verifier {
  engine: Engine | undefined;
  private readonly source: SourceText;
  private readonly inputs: Inputs;
  private readonly declarations: Declarations;
  private readonly given: GivenTranslation | undefined;
  private readonly givenSource: SourceText;

  constructor(
    document: SqlDocument,
    statements: readonly LoweredStatement[],
    catalog: Catalog,
    private readonly plan: Plan,
    private readonly hasGuesses: boolean,
  ) {
    this.source = document.source;
    const zones = readingZones(statements, catalog);
    this.inputs = new Inputs(catalog, plan.tables, plan, zones, plan.now);
    this.declarations = new Declarations(catalog);
    const { against = '', againstHost: host = plan.host ?? 'sql', target } = plan;
    const hosted = findRegions(against, {
      host,
      rules: target.profile,
      fillsConstants: true,
      variables: asMap(plan.variables),
    });
    this.givenSource = hosted?.source ?? new SourceText(against);
    if (plan.against === undefined) return;
    this.given = new GivenTranslation(
      hosted ? sqlOnly(hosted) : against,
      plan,
      statements,
      document,
    );
  }

  get diagnostics(): VerifyDiagnostic[] {
    return this.inTranslation(this.given?.diagnostics ?? []);
  }

  /** Gives nothing for a statement that has no rows to compare, such as a definition. */
  async verify(
    lowered: LoweredStatement,
    asWritten: LoweredStatement,
  ): Promise<VerifyFinding | undefined> {
    const { statement, diagnostics, span } = lowered;
    const isRefused = gradeOf(diagnostics) === 'refused';
    let outcome: Report | undefined;
    if (statement === undefined) outcome = isRefused ? notChecked(diagnostics) : undefined;
    else if (statement.kind === 'omitted' && statement.needed)
      outcome = notChecked([notAQuery(statement)]);
    else if (hasRows(statement)) {
      outcome = isRefused ? notChecked(diagnostics) : await this.contained(lowered, asWritten);
    }
    if (statement !== undefined && !isRefused) {
      this.inputs.pass(statement);
      this.declarations.pass(statement);
    }
    if (outcome === undefined) return undefined;
    const { own = [], paired = [], givenTables = [], score, ...rest } = outcome;
    // Each by itself, to keep them in the order of their weight.
    const located = outcome.diagnostics.flatMap((it) => locateAll([it], span, this.source));
    const range = locateSpan(span, this.source);
    const session = lowered.zone === undefined ? {} : { timeZone: zoneName(lowered.zone) };
    const mutants = score && { mutants: this.locatedScore(score) };
    const diagnosed = { diagnostics: [...own, ...located, ...paired], givenTables };
    return { ...range, ...rest, ...mutants, ...diagnosed, ...session };
  }

  private locatedScore(score: Score): VerifyFinding['mutants'] {
    const survivors = score.survivors.map(({ mistake, span }) => ({
      mistake,
      ...locateSpan(span, this.source),
    }));
    return { ...score, survivors };
  }

  /** One statement's trouble stops no other, unless the whole run cannot go on. */
  private async contained(lowered: LoweredStatement, asWritten: LoweredStatement): Promise<Report> {
    try {
      let report = await this.verifyRows(lowered, asWritten);
      for (const retry of this.plan.standIns?.retries(lowered) ?? []) {
        if (report.status !== 'not-exercised') break;
        report = await this.verifyRows(retry, asWritten);
      }
      if (report.status === 'not-checked') return report;
      const assumed = this.planFor(lowered).standIns?.warnings ?? [];
      const blamed = await this.blameGuesses(report, lowered);
      return { ...report, diagnostics: [...report.diagnostics, ...blamed, ...assumed] };
    } catch (error) {
      const endsRun = error instanceof EngineUnavailable || error instanceof TableError;
      if (endsRun || this.plan.signal?.aborted) throw error;
      return notChecked([diagnosticFor(error, lowered.span)]);
    }
  }

  /** A fault that goes once the translation knows the guessed types follows from those types. */
  private async blameGuesses(report: Report, typed: LoweredStatement): Promise<Diagnostic[]> {
    const isFault = report.status === 'mismatch' || report.status === 'engine-error';
    if (!isFault || this.given || !this.hasGuesses) return [];
    const informed = await this.verifyRows(typed, typed);
    return isPass(informed.status) ? [followsFromGuesses(report.diagnostics)] : [];
  }

  /** A write is checked by its table. Where that cannot be done, an INSERT still has its new rows. */
  private async verifyRows(
    lowered: LoweredStatement,
    asWritten: LoweredStatement,
  ): Promise<Report> {
    const statement = lowered.statement as Statement;
    if (!isWriteStatement(statement)) return this.verifyQuery(lowered, asWritten);
    if (statement.kind !== 'insert') return this.verifyWrite(statement, lowered, asWritten);
    const paired = this.givenFor(lowered);
    if (!needsWholeTable(statement, paired?.run)) return this.verifyQuery(lowered, asWritten);
    const whole = await this.verifyWrite(statement, lowered, asWritten).catch(
      (error: unknown): Report => {
        if (!(error instanceof DiagnosticError)) throw error;
        return notChecked([error.diagnostic]);
      },
    );
    if (whole.status !== 'not-checked' || whole.own || (paired && !paired.query)) return whole;
    if (statement.overwrite && paired?.run?.acts.join() === 'insert') {
      return { ...whole, status: 'mismatch', diagnostics: appendsOnly(statement) };
    }
    const rows = await this.verifyQuery(lowered, asWritten);
    const notes = isPass(rows.status) ? onlyNewRows(statement, whole.diagnostics[0]) : [];
    return { ...rows, diagnostics: [...rows.diagnostics, ...notes] };
  }

  private async verifyWrite(
    statement: WriteStatement,
    lowered: LoweredStatement,
    asWritten: LoweredStatement,
  ): Promise<Report> {
    if (this.plan.openEngine === undefined) return notChecked([notForChecks(statement)]);
    const translated = this.translationOf(asWritten.statement, lowered, asWritten);
    if (!translated.statements || gradeOf(translated.diagnostics) === 'refused') {
      return notChecked(translated.diagnostics);
    }
    const { inputs, declarations } = this;
    const plan = this.planFor(lowered);
    const isDeclared = (asWritten.statement as Insert | undefined)?.definition !== undefined;
    const { subject, notes } = prepareWrite(statement, translated, {
      plan,
      inputs,
      declarations,
      isDeclared,
    });
    const report = await this.compare({ ...plan, subject, use: 'insert' }, translated, statement);
    const isFault = report.status === 'mismatch' || report.status === 'engine-error';
    const message = 'This is what was run for it.';
    const span = spanOf(translated.statements.flat());
    const pairing = { code: 'paired-with', severity: 'note', message, span } as const;
    const paired = isFault && translated.run ? this.inTranslation([pairing]) : undefined;
    const said = report.status === 'not-checked' ? [] : notes;
    return { ...report, diagnostics: [...report.diagnostics, ...said], paired };
  }

  private async verifyQuery(
    lowered: LoweredStatement,
    asWritten: LoweredStatement,
  ): Promise<Report> {
    const [statement, source] = [lowered, asWritten].map(({ statement }) =>
      statement?.kind === 'insert' ? plainInsert(statement) : statement,
    ) as [Statement, Statement | undefined];
    const query = queryOf(statement) as Query;
    requireRunnable(query);
    const translated = this.translationOf(source, lowered, asWritten);
    const { query: found, helpers = [], diagnostics } = translated;
    if (!found || gradeOf(diagnostics) === 'refused') return notChecked(diagnostics);
    const plan = this.planFor(lowered);
    const subject = new Subject(query, this.inputs.of(query), found, helpers, plan);
    const use =
      statement.kind === 'query' || statement.kind === 'insert' ? statement.kind : 'create';
    const filled = statement.kind === 'insert' ? statement.columns : undefined;
    return this.compare({ ...plan, subject, use, filled }, translated, statement);
  }

  private givenFor(lowered: LoweredStatement | Retry): Translated | undefined {
    return this.given?.of('first' in lowered ? lowered.first : lowered);
  }

  private planFor(lowered: LoweredStatement | Retry): Plan & Pick<Examination, 'zone'> {
    const standIns =
      'first' in lowered ? lowered.standIns : this.plan.standIns?.within(lowered.span);
    return { ...this.plan, standIns, zone: lowered.zone ?? 0 };
  }

  /** `source` is the form of `asWritten` that transom is to translate. */
  private translationOf(
    source: Statement | undefined,
    lowered: LoweredStatement,
    { diagnostics }: LoweredStatement,
  ): Translated {
    const given = this.givenFor(lowered);
    if (given) {
      const tokens = [given.query, ...(given.helpers ?? [])].flatMap((it) => it?.tokens ?? []);
      const all = [...tokens, ...(given.statements?.flat() ?? [])];
      const uncalled = this.planFor(lowered).standIns?.uncalledIn(all) ?? [];
      return { ...given, diagnostics: [...given.diagnostics, ...uncalled] };
    }
    if (!source || gradeOf(diagnostics) === 'refused') return { diagnostics };
    const own = ownTranslation(source, this.plan, lowered.zone);
    return { ...own, diagnostics: [...diagnostics, ...own.diagnostics] };
  }

  private async compare(
    task: Omit<Examination, 'given'>,
    { diagnostics: remarks }: Translated,
    statement: Statement,
  ): Promise<Report> {
    const { subject } = task;
    const confined = orDiagnostic(() => subject.confined());
    if (confined instanceof DiagnosticError) {
      if (!this.given) return notChecked([{ ...confined.diagnostic, span: NO_SPAN }]);
      return { ...notChecked([]), own: this.inTranslation([confined.diagnostic]) };
    }
    const { given, givenTables } = this.inputs.givenRows(subject.inputs, subject.writer);
    const outcome = await this.run({ ...task, given }, confined, statement);
    // What the translation assumes may be why it goes wrong.
    const assumptions =
      isPass(outcome.status) && !outcome.check
        ? []
        : remarks.filter((it) => it.severity === 'warning');
    return { ...outcome, diagnostics: [...outcome.diagnostics, ...assumptions], givenTables };
  }

  private async run(task: Examination, confined: Confined, { span }: Statement): Promise<Outcome> {
    const { openEngine, signal, onProgress } = this.plan;
    signal?.throwIfAborted();
    if (openEngine === undefined) return writeCheck(task);
    const engine = (this.engine ??= await openEngine());
    const { line } = this.source.position(span.start);
    return examine(task, confined, engine, (round, rounds) => {
      signal?.throwIfAborted();
      onProgress?.({ line, round, rounds });
    });
  }

  private inTranslation(diagnostics: readonly Diagnostic[]): VerifyDiagnostic[] {
    const located = locateAll(diagnostics, { start: 0, end: 0 }, this.givenSource);
    return located.map((diagnostic) => ({ ...diagnostic, inTranslation: true }));
  }
}

export function isPass(status: VerifyStatus): boolean {
  return status === 'agrees' || status === 'unspecified' || status === 'check-written';
}

function notChecked(diagnostics: readonly Diagnostic[]): Outcome {
  const reasons = diagnostics.filter(({ severity }) => severity === 'error');
  return { status: 'not-checked', datasets: NO_DATASETS, diagnostics: reasons };
}

function notAQuery({ span }: Statement): Diagnostic {
  const message = 'verify runs only queries and writes, and cannot check this statement.';
  const help = 'Verify a SELECT with the same conditions and values.';
  return { code: 'not-a-query', severity: 'error', message, help, span };
}
