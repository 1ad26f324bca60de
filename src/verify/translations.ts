// Where the SQL under test comes from: transom itself, or a script that someone else wrote.
import type { SqlDocument } from '../document/document.js';
import { select, star } from '../ir/build.js';
import { make } from '../ir/nodes.js';
import type { Statement } from '../ir/statement.js';
import { queryOf } from '../ir/traverse.js';
import type { LoweredStatement } from '../lower/script.js';
import { printScript } from '../print/script.js';
import { renameTables } from '../rewrite/configured/renames.js';
import { emitStatement } from '../rewrite/emit.js';
import { scanRulesOf } from '../syntax/scanner.js';
import type { Target } from '../target/target.js';
import { DiagnosticError, type Diagnostic } from '../text/diagnostic.js';
import { NO_SPAN } from '../text/span.js';
import { tablesIn, type Input } from './inputs.js';
import { fillVariables } from './sql/adapt.js';
import {
  pairQueries,
  queryIn,
  spanOf,
  splitStatements,
  type FoundQuery,
} from './sql/statements.js';
import { foldName, keywordAt, tokenize } from './sql/tokens.js';

export interface Translated {
  /** Absent where the diagnostics say why there is none. */
  readonly query?: FoundQuery;
  readonly diagnostics: readonly Diagnostic[];
}

/** Just what `translate` writes for the statement, read back as anyone's SQL would be. */
export function ownTranslation(
  statement: Statement,
  target: Target,
  collation?: boolean,
): Translated {
  const { statements, diagnostics } = emitStatement(statement, target, { collation });
  if (statements.length === 0) return { diagnostics };
  const piece = { statements, span: NO_SPAN, terminated: false };
  const sql = printScript([piece], { text: '', comments: [], target });
  const queries = splitStatements(tokenize(sql, target.profile)).flatMap((it) => queryIn(it) ?? []);
  // Where there are several, the first computes the rows and the others move them.
  return { query: queries[0], diagnostics };
}

/** Someone's translation of a whole script, paired with the statements of the source. */
export class GivenTranslation {
  readonly helpers: readonly FoundQuery[] = [];
  /** Their spans are in the translation. */
  readonly diagnostics: Diagnostic[] = [];
  private readonly pairs = new Map<LoweredStatement, FoundQuery>();

  constructor(
    sql: string,
    target: Target,
    variables: ReadonlyMap<string, string>,
    sources: readonly SourceQuery[],
  ) {
    const split = (text: string): ReturnType<typeof tokenize> => tokenize(text, target.profile);
    const queries: FoundQuery[] = [];
    try {
      for (const tokens of splitStatements(fillVariables(split(sql), variables, split))) {
        const query = queryIn(tokens);
        if (query !== undefined) queries.push(query);
        else if (keywordAt(tokens, 0) !== 'CREATE') {
          const message = 'This is not a query, so it was not run.';
          this.diagnostics.push({
            code: 'not-run',
            severity: 'note',
            message,
            span: spanOf(tokens),
          });
        }
      }
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      this.diagnostics.push(error.diagnostic);
      return;
    }
    const { pairs, helpers, unpaired } = pairQueries(sources, queries);
    this.helpers = helpers;
    for (const [source, query] of pairs) this.pairs.set(source.lowered, query);
    for (const { span } of unpaired) {
      const message = `This query has no counterpart: the source has ${sources.length}, and the translation ${queries.length}.`;
      this.diagnostics.push({
        code: 'unpaired-query',
        severity: 'error',
        message,
        help: PAIRING,
        span,
      });
    }
  }

  of(lowered: LoweredStatement): Translated {
    const { span } = lowered;
    const query = this.pairs.get(lowered);
    if (query !== undefined) return { query, diagnostics: [] };
    const message = 'The translation has no query that can be paired with this one.';
    return {
      diagnostics: [{ code: 'unpaired-query', severity: 'error', message, help: PAIRING, span }],
    };
  }
}

const PAIRING = 'Queries are paired by the table or view that they fill, and then in their order.';

interface SourceQuery {
  readonly lowered: LoweredStatement;
  /** The last part of the name of what it fills. */
  readonly destination?: string;
}

/** The statements that hold a query. */
export function sourceQueries(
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
  try {
    const query = queryIn(tokenize(text, scanRulesOf(dialect.grammar)));
    return query === undefined ? [] : [{ lowered, destination: query.destination }];
  } catch (error) {
    if (error instanceof DiagnosticError) return [];
    throw error;
  }
}

/** The names of a table as folded parts: as declared, as written, and as renamed. */
export function aliasesOf(input: Input, renames: ReadonlyMap<string, string>): string[][] {
  const renamed = input.names.flatMap((name) => {
    const table = make.table({ name, columns: [], computed: [], span: NO_SPAN });
    const query = select([star([])], table);
    return tablesIn(queryOf(renameTables({ kind: 'query', query, span: NO_SPAN }, renames)));
  });
  const written = [...input.names, ...renamed.map(({ name }) => name)];
  const declared = input.key.includes('{') ? [] : [input.key.split('.').map(foldName)];
  const paths = [
    ...written.map(({ parts }) => parts.map(({ text }) => foldName(text))),
    ...declared,
  ];
  return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
}
