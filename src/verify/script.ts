// Verifies a script, statement by statement.
import type { SqlDocument } from '#document/document';
import { asMap } from '#document/read-source';
import { timestampText } from '#ir/calendar';
import type { Query, Statement } from '#ir/source-tree';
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
import { prepareScript, type PreparedScript } from './setup/prepare.js';
import { changesRows, plainInsert } from './source-statements.js';
import { requireRunnable, Subject, type Confined } from './subject.js';
import { GivenTranslation, ownTranslation, sourceQueries } from './translations.js';

const NO_DATASETS = { compared: 0, exercised: 0, skipped: 0 };

export function verifyScript(text: string, plan: Plan): Promise<Verification> {
  return isDbtModel(text, plan) ? verifyModel(text, plan, verifyPlain) : verifyPlain(text, plan);
}

function verifyPlain(text: string, plan: Plan): Promise<Verification> {
  return verifyStatements(prepareScript(text, plan));
}

export async function verifyStatements(script: PreparedScript): Promise<Verification> {
  const { document, plan, catalog, typed, asWritten, assumptions, inferredSchema } = script;
  const verifier = new Verifier(document, typed, catalog, plan);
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
type Report = Outcome & { readonly givenTables?: string[]; readonly own?: VerifyDiagnostic[] };

class Verifier {
  engine: Engine | undefined;
  private readonly source: SourceText;
  private readonly inputs: Inputs;
  private readonly given: GivenTranslation | undefined;
  private readonly givenSource: SourceText;

  constructor(
    document: SqlDocument,
    statements: readonly LoweredStatement[],
    catalog: Catalog,
    private readonly plan: Plan,
  ) {
    this.source = document.source;
    const zones = readingZones(statements, catalog);
    this.inputs = new Inputs(catalog, plan.tables, plan, zones, plan.now);
    const { against = '', againstHost: host = plan.host ?? 'sql', target } = plan;
    const hosted = findRegions(against, {
      host,
      rules: target.profile,
      fillsConstants: true,
      variables: asMap(plan.variables),
    });
    this.givenSource = hosted?.source ?? new SourceText(against);
    if (plan.against === undefined) return;
    const sources = sourceQueries(statements, document, asMap(plan.renames));
    this.given = new GivenTranslation(hosted ? sqlOnly(hosted) : against, plan, sources);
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
    else if (changesRows(statement)) outcome = notChecked([notAQuery(statement)]);
    else if (queryOf(statement) !== undefined) {
      outcome = isRefused ? notChecked(diagnostics) : await this.contained(lowered, asWritten);
    }
    if (statement !== undefined && !isRefused) this.inputs.pass(statement);
    if (outcome === undefined) return undefined;
    const { own = [], givenTables = [], score, ...rest } = outcome;
    // Each by itself, to keep them in the order of their weight.
    const located = outcome.diagnostics.flatMap((it) => locateAll([it], span, this.source));
    const range = locateSpan(span, this.source);
    const session = lowered.zone === undefined ? {} : { timeZone: zoneName(lowered.zone) };
    const mutants = score && { mutants: this.locatedScore(score) };
    const diagnosed = { diagnostics: [...own, ...located], givenTables };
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
      return await this.verifyQuery(lowered, asWritten);
    } catch (error) {
      const endsRun = error instanceof EngineUnavailable || error instanceof TableError;
      if (endsRun || this.plan.signal?.aborted) throw error;
      return notChecked([diagnosticFor(error, lowered.span)]);
    }
  }

  private async verifyQuery(
    lowered: LoweredStatement,
    asWritten: LoweredStatement,
  ): Promise<Report> {
    const [statement, source] = [lowered, asWritten].map(({ statement }) =>
      statement?.kind === 'insert' ? plainInsert(statement) : statement,
    ) as [Statement, Statement | undefined];
    const query = queryOf(statement) as Query;
    const { plan } = this;
    requireRunnable(query);
    const isRefused = gradeOf(asWritten.diagnostics) === 'refused';
    if (!this.given && (isRefused || !source)) return notChecked(asWritten.diagnostics);
    const translated =
      this.given?.of(lowered) ?? ownTranslation(source ?? statement, plan, lowered.zone);
    const remarks = [...(this.given ? [] : asWritten.diagnostics), ...translated.diagnostics];
    if (!translated.query || gradeOf(remarks) === 'refused') return notChecked(remarks);

    const inputs = this.inputs.of(query);
    const inZone = { ...plan, zone: lowered.zone ?? 0 };
    const subject = new Subject(query, inputs, translated.query, this.given?.helpers ?? [], inZone);
    const confined = orDiagnostic(() => subject.confined());
    if (confined instanceof DiagnosticError) {
      if (!this.given) return notChecked([{ ...confined.diagnostic, span: NO_SPAN }]);
      return { ...notChecked([]), own: this.inTranslation([confined.diagnostic]) };
    }

    const { given, givenTables } = this.inputs.givenRows(inputs, subject.writer);
    const use =
      statement.kind === 'query' || statement.kind === 'insert' ? statement.kind : 'create';
    const filled = statement.kind === 'insert' ? statement.columns : undefined;
    const task = { ...inZone, subject, given, use, filled } as const;
    const outcome = await this.run(task, confined, statement);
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

function notAQuery({ kind, span }: Statement): Diagnostic {
  const what = kind === 'omitted' ? 'statement' : kind.toUpperCase();
  const message = `verify runs only queries, and cannot check this ${what}.`;
  const help = 'Verify a SELECT with the same conditions and values.';
  return { code: 'not-a-query', severity: 'error', message, help, span };
}
