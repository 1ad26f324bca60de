// Checks one statement of a script: as a query, or by the table that it writes.
import type { Insert, Query, Statement } from '#ir/source-tree';
import { queryOf } from '#ir/traverse';
import type { VerifyDiagnostic, VerifyStatus } from '#library/types/verify';
import type { LoweredStatement } from '#lower/script';
import { TableError } from '#tables/raw-table';
import {
  DiagnosticError,
  diagnosticFor,
  gradeOf,
  NO_SPAN,
  type Diagnostic,
  type Span,
} from '#text';
import { orDiagnostic } from './data/evaluate.js';
import { EngineUnavailable, type Engine } from './engines/engine.js';
import { examine, writeCheck, type Examination, type Outcome } from './examine.js';
import type { Inputs } from './inputs.js';
import type { Plan } from './plan.js';
import { followsFromGuesses } from './schema/assumed.js';
import { plainInsert } from './source-statements.js';
import { spanOf } from './sql/statements.js';
import type { Token } from './sql/tokens.js';
import type { Retry } from './stand-ins/stand-ins.js';
import { requireRunnable, Subject, type Confined } from './subject.js';
import { ownTranslation, type GivenTranslation, type Translated } from './translations.js';
import { assumedOrder, impliedOrder } from './writes/column-order.js';
import {
  plainFaults,
  type Declarations,
  needsWholeTable,
  notForChecks,
} from './writes/prepare-write.js';
import { onlyNewRows, prepareWrite } from './writes/prepare-write.js';
import { isWriteStatement, type WriteStatement } from './writes/write.js';

const NO_DATASETS = { compared: 0, exercised: 0, skipped: 0 };

/** `own` are diagnostics about the translation's text, and so already located. */
export type Report = Outcome & {
  readonly givenTables?: string[];
  readonly own?: VerifyDiagnostic[];
  /** Where in that text the statements are that were run. */
  readonly paired?: VerifyDiagnostic[];
};

/** What is known of the script, as far as it has been followed. */
interface Script {
  readonly inputs: Inputs;
  readonly declarations: Declarations;
  readonly given: GivenTranslation | undefined;
  readonly hasGuesses: boolean;
  readonly tokensAt: (span: Span) => Token[];
  readonly lineOf: (span: Span) => number;
  readonly inTranslation: (diagnostics: readonly Diagnostic[]) => VerifyDiagnostic[];
}

export class StatementChecker {
  engine: Engine | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly script: Script,
  ) {}

  /** One statement's trouble stops no other, unless the whole run cannot go on. */
  async check(lowered: LoweredStatement, asWritten: LoweredStatement): Promise<Report> {
    try {
      let report = await this.verifyRows(lowered, asWritten);
      for (const retry of this.plan.standIns?.retries(lowered) ?? []) {
        if (report.status !== 'not-exercised') break;
        report = await this.verifyRows(retry, asWritten);
      }
      if (report.status === 'not-checked') return report;
      const assumed = this.planFor(lowered).standIns?.warnings ?? [];
      const blamed = await this.blameGuesses(report, lowered, asWritten);
      return { ...report, diagnostics: [...report.diagnostics, ...blamed, ...assumed] };
    } catch (error) {
      const endsRun = error instanceof EngineUnavailable || error instanceof TableError;
      if (endsRun || this.plan.signal?.aborted) throw error;
      return notChecked([diagnosticFor(error, lowered.span)]);
    }
  }

  /** A fault that goes once the translation knows the guessed types follows from those types. */
  private async blameGuesses(
    report: Report,
    typed: LoweredStatement,
    asWritten: LoweredStatement,
  ): Promise<Diagnostic[]> {
    const isFault = report.status === 'mismatch' || report.status === 'engine-error';
    const run = isFault && !isDeclared(asWritten) ? this.givenFor(typed)?.run : undefined;
    if (run) return assumedOrder(typed.statement as Statement, run);
    if (!isFault || this.script.given || !this.script.hasGuesses) return [];
    const informed = await this.verifyRows(typed, typed);
    return isPass(informed.status) ? [followsFromGuesses(report.diagnostics)] : [];
  }

  /** A write is checked by its table. Where that cannot be done, an INSERT still has its new rows. */
  private async verifyRows(
    lowered: LoweredStatement,
    asWritten: LoweredStatement,
  ): Promise<Report> {
    const statement = lowered.statement as Statement;
    const paired = this.givenFor(lowered);
    if (paired?.undone)
      return { ...notChecked([]), own: this.script.inTranslation([paired.undone]) };
    if (!isWriteStatement(statement)) return this.verifyQuery(lowered, asWritten);
    if (statement.kind !== 'insert') return this.verifyWrite(statement, lowered, asWritten);
    if (!needsWholeTable(statement, paired?.run, isDeclared(asWritten)))
      return this.verifyQuery(lowered, asWritten);
    const whole = await this.verifyWrite(statement, lowered, asWritten).catch(
      (error: unknown): Report => {
        if (!(error instanceof DiagnosticError)) throw error;
        return notChecked([error.diagnostic]);
      },
    );
    if (whole.status !== 'not-checked' || whole.own || (paired && !paired.query)) return whole;
    const plain = paired?.run ? plainFaults(statement, paired.run) : [];
    if (plain.length > 0) return { ...whole, status: 'mismatch', diagnostics: plain };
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
    const { inputs, declarations } = this.script;
    const plan = this.planFor(lowered);
    const { subject, notes } = prepareWrite(statement, translated, {
      plan,
      inputs,
      declarations,
      isDeclared: isDeclared(asWritten),
    });
    const report = await this.compare({ ...plan, subject, use: 'insert' }, translated, statement);
    const isFault = report.status === 'mismatch' || report.status === 'engine-error';
    const message = 'This is what was run for it.';
    const span = spanOf(translated.statements.flat());
    const pairing = { code: 'paired-with', severity: 'note', message, span } as const;
    const paired = isFault && translated.run ? this.script.inTranslation([pairing]) : undefined;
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
    const subject = new Subject(query, this.script.inputs.of(query), found, helpers, plan);
    const use =
      statement.kind === 'query' || statement.kind === 'insert' ? statement.kind : 'create';
    const filled =
      statement.kind === 'insert'
        ? (statement.columns ?? impliedOrder(statement, found.columns))
        : undefined;
    return this.compare({ ...plan, subject, use, filled }, translated, statement);
  }

  private givenFor(lowered: LoweredStatement | Retry): Translated | undefined {
    return this.script.given?.of('first' in lowered ? lowered.first : lowered);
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
      if (!this.script.given) return notChecked([{ ...confined.diagnostic, span: NO_SPAN }]);
      return { ...notChecked([]), own: this.script.inTranslation([confined.diagnostic]) };
    }
    const { given, givenTables } = this.script.inputs.givenRows(subject.inputs, subject.writer);
    const rightTexts = this.script.given && (() => this.rightTexts(statement, task.zone));
    const outcome = await this.run({ ...task, given, rightTexts }, confined, statement);
    // What the translation assumes may be why it goes wrong.
    const assumptions =
      isPass(outcome.status) && !outcome.check
        ? []
        : remarks.filter((it) => it.severity === 'warning');
    return { ...outcome, diagnostics: [...outcome.diagnostics, ...assumptions], givenTables };
  }

  private rightTexts(statement: Statement, zone: Examination['zone']): Token[][] {
    const own = orDiagnostic(() => ownTranslation(statement, this.plan, zone).statements?.flat());
    return [this.script.tokensAt(statement.span), Array.isArray(own) ? own : []];
  }

  private async run(task: Examination, confined: Confined, { span }: Statement): Promise<Outcome> {
    const { openEngine, signal, onProgress } = this.plan;
    signal?.throwIfAborted();
    if (openEngine === undefined) return writeCheck(task);
    const engine = (this.engine ??= await openEngine());
    const line = this.script.lineOf(span);
    return examine(task, confined, engine, (round, rounds) => {
      signal?.throwIfAborted();
      onProgress?.({ line, round, rounds });
    });
  }
}

/** Whether the script or a schema declares the table that it writes. */
function isDeclared({ statement }: LoweredStatement): boolean {
  return (statement as Insert | undefined)?.definition !== undefined;
}

export function isPass(status: VerifyStatus): boolean {
  return status === 'agrees' || status === 'unspecified' || status === 'check-written';
}

export function notChecked(diagnostics: readonly Diagnostic[]): Outcome {
  const reasons = diagnostics.filter(({ severity }) => severity === 'error');
  return { status: 'not-checked', datasets: NO_DATASETS, diagnostics: reasons };
}
