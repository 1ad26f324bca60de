// Verifies a script, statement by statement.
import type { SqlDocument } from '#document/document';
import { asMap } from '#document/read-source';
import { timestampText } from '#ir/calendar';
import type { Statement } from '#ir/source-tree';
import { zoneName } from '#ir/time-zone';
import type { Verification, VerifyDiagnostic, VerifyFinding } from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import { countUnread, findRegions, locateUnread, sqlOnly } from '#regions/index';
import { readingZones } from '#run/reading-zones';
import { gradeOf, locateAll, locateSpan, SourceText, type Diagnostic } from '#text';
import { isDbtModel } from './dbt/model.js';
import { verifyModel } from './dbt/verify-model.js';
import { Inputs } from './inputs.js';
import type { Score } from './mutants/survivors.js';
import { sourceTokens } from './leads/source-tokens.js';
import type { Plan } from './plan.js';
import { prepareScript, type PreparedScript } from './setup/prepare.js';
import { hasRows } from './source-statements.js';
import { isPass, notChecked, StatementChecker, type Report } from './statement-checker.js';
import { GivenTranslation } from './translations.js';
import { Declarations } from './writes/prepare-write.js';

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
    engine: verifier.checker.engine?.title,
    seed: plan.seed,
    now: timestampText(plan.now),
  };
}

class Verifier {
  readonly checker: StatementChecker;
  private readonly source: SourceText;
  private readonly inputs: Inputs;
  private readonly declarations: Declarations;
  private readonly given: GivenTranslation | undefined;
  private readonly givenSource: SourceText;

  constructor(
    document: SqlDocument,
    statements: readonly LoweredStatement[],
    catalog: Catalog,
    plan: Plan,
    hasGuesses: boolean,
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
    if (plan.against !== undefined) {
      this.given = new GivenTranslation(
        hosted ? sqlOnly(hosted) : against,
        plan,
        statements,
        document,
      );
    }
    const { inputs, declarations, given } = this;
    this.checker = new StatementChecker(plan, {
      inputs,
      declarations,
      given,
      hasGuesses,
      lineOf: ({ start }) => this.source.position(start).line,
      tokensAt: (span) => sourceTokens(span, document),
      inTranslation: (diagnostics) => this.inTranslation(diagnostics),
    });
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
      outcome = isRefused ? notChecked(diagnostics) : await this.checker.check(lowered, asWritten);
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

  private inTranslation(diagnostics: readonly Diagnostic[]): VerifyDiagnostic[] {
    const located = locateAll(diagnostics, { start: 0, end: 0 }, this.givenSource);
    return located.map((diagnostic) => ({ ...diagnostic, inTranslation: true }));
  }
}

function notAQuery({ span }: Statement): Diagnostic {
  const message = 'verify runs only queries and writes, and cannot check this statement.';
  const help = 'Verify a SELECT with the same conditions and values.';
  return { code: 'not-a-query', severity: 'error', message, help, span };
}
