// Where the SQL under test comes from: transom itself, or a script that someone else wrote.
import type { SqlDocument } from '#document/document';
import { asMap } from '#document/read-source';
import { make, select, star } from '#ir/build';
import type { Statement } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { queryOf } from '#ir/traverse';
import type { LoweredStatement } from '#lower/script';
import { renameTables } from '#rewrite/configured/renames';
import { emitStatement } from '#rewrite/emit';
import { scanRulesOf } from '#syntax/scanner';
import { DiagnosticError, NO_SPAN, type Diagnostic, type Span } from '#text';
import { orDiagnostic } from './data/evaluate.js';
import { tablesIn, type Input } from './inputs.js';
import type { Plan } from './plan.js';
import { pairQueries, queryIn, spanOf, splitStatements } from './sql/statements.js';
import type { FoundQuery } from './sql/statements.js';
import { foldName, keywordAt, tokenize, type Token } from './sql/tokens.js';
import { boundsTransaction } from './sql/steps.js';
import { Transactions } from './sql/transactions.js';
import { filledTokens } from './sql/variables.js';
import { printed } from './sql/writer.js';
import { findRuns, type Run } from './writes/runs.js';
import { sourceWrites } from './writes/source-writes.js';
import { isWriteStatement } from './writes/write.js';

export interface Translated {
  /** Absent where the diagnostics say why there is none. */
  readonly query?: FoundQuery;
  /** All that does the work of a write. Absent likewise. */
  readonly statements?: readonly (readonly Token[])[];
  readonly helpers?: readonly FoundQuery[];
  /** For a write in someone else's script. */
  readonly run?: Run;
  /** Why that script does not keep the work. Its span is in the script. */
  readonly undone?: Diagnostic;
  readonly diagnostics: readonly Diagnostic[];
}

/** Just what `translate` writes for the statement, read back as anyone's SQL would be. */
export function ownTranslation(statement: Statement, plan: Plan, zone?: Zone): Translated {
  const { target, collation, approximateDecimals } = plan;
  const { statements, diagnostics } = emitStatement(statement, target, {
    collation,
    approximateDecimals,
    zone,
  });
  if (statements.length === 0) return { diagnostics };
  const written = printed(statements, target);
  const sql = plan.madeUp?.pasteInto(written) ?? written;
  const split = splitStatements(tokenize(sql, target.profile));
  const queries = split.flatMap((it) => queryIn(it) ?? []);
  // Where there are several, the first computes the rows and the others move them.
  return { query: queries[0], statements: split, diagnostics };
}

/** Someone's translation of a whole script, paired with the statements of the source. */
export class GivenTranslation {
  readonly helpers: readonly FoundQuery[] = [];
  /** Their spans are in the translation. */
  readonly diagnostics: Diagnostic[] = [];
  private readonly pairs = new Map<LoweredStatement, FoundQuery>();
  private readonly runs = new Map<LoweredStatement, Run>();
  private readonly transactions?: Transactions;

  constructor(
    sql: string,
    plan: Plan,
    statements: readonly LoweredStatement[],
    document: SqlDocument,
  ) {
    const { tokens: script, diagnostics } = filledTokens(sql, document.source.text, plan);
    this.diagnostics.push(...diagnostics);
    if (script === undefined) return;
    const { profile } = plan.target;
    const renames = asMap(plan.renames);
    const { writes, tables } = sourceWrites(statements, document, profile, (name) =>
      aliasesOf({ key: name.key, names: [name] }, renames),
    );
    const split = splitStatements(script);
    this.transactions = new Transactions(split);
    const found = findRuns(writes, tables, split, profile);
    for (const [{ lowered }, run] of found.runs) this.runs.set(lowered, run);
    const sources = sourceQueries(statements, document, renames).filter(
      ({ lowered }) => !this.runs.has(lowered),
    );
    const queries: FoundQuery[] = [];
    for (const tokens of found.rest) {
      const query = queryIn(tokens);
      if (found.unwanted.has(tokens)) this.diagnostics.push(changesOtherTable(spanOf(tokens)));
      else if (query !== undefined) queries.push(query);
      else if (keywordAt(tokens, 0) !== 'CREATE' && !boundsTransaction(tokens)) {
        const message = 'This does the work of no query or write of the source, so it was not run.';
        this.diagnostics.push({ code: 'not-run', severity: 'note', message, span: spanOf(tokens) });
      }
    }
    const { pairs, helpers, unpaired } = pairQueries(sources, queries);
    // The query of a CREATE cannot stand for a table that is changed afterwards.
    this.helpers = [...found.helpers, ...helpers].filter(
      (it) => !found.changing.has(it.destination),
    );
    for (const [source, query] of pairs) this.pairs.set(source.lowered, query);
    const message = `This query has no counterpart: the source has ${sources.length}, and the translation ${queries.length}.`;
    for (const { span } of unpaired) this.diagnostics.push(unpairedQuery(span, message));
  }

  of(lowered: LoweredStatement): Translated {
    const { helpers } = this;
    const run = this.runs.get(lowered);
    const query = run ? run.query : this.pairs.get(lowered);
    const writing = run?.statements ?? (query && query.use !== 'query' ? [query.tokens] : []);
    const undone = this.transactions?.undoing(writing)?.diagnostic;
    if (run || query)
      return { query, statements: run?.statements, helpers, run, undone, diagnostics: [] };
    const { statement, span } = lowered;
    if (statement && isWriteStatement(statement) && statement.kind !== 'insert') {
      const message = 'The translation has no statement left that writes this table.';
      const help = 'If the table has a new name, give that under "renames" in the configuration.';
      return { diagnostics: [{ ...unpairedQuery(span, message), help }] };
    }
    const message = 'The translation has no query that can be paired with this one.';
    return { diagnostics: [unpairedQuery(span, message)] };
  }
}

export function changesOtherTable(span: Span): Diagnostic {
  const message = 'The translation changes a table that the source only reads.';
  return { code: 'changes-other-table', severity: 'error', message, help: 'Take that out.', span };
}

function unpairedQuery(span: Span, message: string): Diagnostic {
  const help = 'Queries are paired by the table or view that they fill, and then in their order.';
  return { code: 'unpaired-query', severity: 'error', message, help, span };
}

interface SourceQuery {
  readonly lowered: LoweredStatement;
  /** The last part of the name of what it fills. */
  readonly destination?: string;
}

/** The statements that hold a query. */
function sourceQueries(
  statements: readonly LoweredStatement[],
  document: SqlDocument,
  renames: ReadonlyMap<string, string>,
): SourceQuery[] {
  return statements.flatMap((lowered) => {
    const { statement } = lowered;
    if (statement === undefined) return unreadQuery(lowered, document);
    if (queryOf(statement) === undefined) return [];
    const renamed = renameTables(statement, renames);
    const isCreate = renamed.kind === 'createTable' || renamed.kind === 'createView';
    const name = renamed.kind === 'insert' ? renamed.table : isCreate ? renamed.name : undefined;
    return { lowered, destination: name && foldName(name.parts.at(-1)?.text ?? '') };
  });
}

/** A statement that transom refuses still counts in the order. */
function unreadQuery(lowered: LoweredStatement, { source, dialect }: SqlDocument): SourceQuery[] {
  const text = source.text.slice(lowered.span.start, lowered.span.end);
  const tokens = orDiagnostic(() => tokenize(text, scanRulesOf(dialect.grammar)));
  const query = tokens instanceof DiagnosticError ? undefined : queryIn(tokens);
  return query === undefined ? [] : [{ lowered, destination: query.destination }];
}

/** The names of a table as folded parts: as declared, as written, and as renamed. */
export function aliasesOf(
  { key, names }: Pick<Input, 'key' | 'names'>,
  renames: ReadonlyMap<string, string>,
): string[][] {
  const renamed = names.flatMap((name) => {
    const query = select(
      [star([])],
      make.table({ name, columns: [], computed: [], span: NO_SPAN }),
    );
    return tablesIn(renameTables({ kind: 'query', query, span: NO_SPAN }, renames));
  });
  const written = [...names, ...renamed.map(({ name }) => name)];
  const paths = written.map(({ parts }) => parts.map(({ text }) => foldName(text)));
  return key.includes('{') ? paths : [...paths, key.split('.').map(foldName)];
}
