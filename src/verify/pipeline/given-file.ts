// Someone's translation of one file of a project.
import { asMap } from '#document/read-source';
import { findRegions, sqlOnly } from '#regions/index';
import { SourceText, type Diagnostic } from '#text';
import { copyFor, type Copy } from '../sql/confine.js';
import { spanOf, splitStatements } from '../sql/statements.js';
import type { Token } from '../sql/tokens.js';
import { Transactions } from '../sql/transactions.js';
import { filledTokens } from '../sql/variables.js';
import { pairStatements, type Pairing } from './pairing.js';
import type { PreparedFile } from './read-project.js';
import type { Unit } from './units.js';

export class GivenFile {
  readonly source: SourceText;
  readonly pairing: Pairing;
  readonly transactions: Transactions;
  /** It has no statement, as where its file is missing. */
  readonly isEmpty: boolean;
  /** Their spans are in the translation. */
  readonly diagnostics: Diagnostic[] = [];

  /** `copies` are the tables that the source file names. */
  constructor({ plan, document }: PreparedFile, units: readonly Unit[], copies: readonly Copy[]) {
    const { against = '', againstHost: host = plan.host ?? 'sql', target } = plan;
    const variables = asMap(plan.variables);
    const hosted = findRegions(against, {
      host,
      rules: target.profile,
      fillsConstants: true,
      variables,
    });
    this.source = hosted?.source ?? new SourceText(against);
    const sql = hosted ? sqlOnly(hosted) : against;
    const { tokens, diagnostics } = filledTokens(sql, document.source.text, plan);
    this.diagnostics.push(...diagnostics);
    const statements = tokens ? splitStatements(tokens) : [];
    this.transactions = new Transactions(statements);
    this.isEmpty = statements.length === 0;
    this.pairing = pairStatements(
      units,
      statements,
      (path) => copyFor(copies, path)?.name,
      target.profile,
    );
    this.diagnostics.push(
      ...this.pairing.passedOver.map(notRun),
      ...this.pairing.unpaired.map(unpaired),
    );
  }
}

function notRun(tokens: readonly Token[]): Diagnostic {
  const message = 'This is no query and names no table that it writes, so it was not run.';
  return { code: 'not-run', severity: 'note', message, span: spanOf(tokens) };
}

function unpaired(tokens: readonly Token[]): Diagnostic {
  const message = 'This has no counterpart in the source, so it was not run.';
  const help =
    'Statements are paired by the table or view that they write, and then in their order.';
  return { code: 'unpaired-query', severity: 'error', message, help, span: spanOf(tokens) };
}
