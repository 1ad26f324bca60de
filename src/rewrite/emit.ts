// From the IR as it was lowered to the IR that the printer writes for one target.
import { item, select } from '../ir/build.js';
import type { Expression } from '../ir/expression.js';
import { outputColumns } from '../ir/outputs.js';
import type { Query } from '../ir/query.js';
import type { Change, CreateFunction, CreateTable, Insert, Statement } from '../ir/statement.js';
import { partsOf } from '../ir/statement-parts.js';
import { isQuery, queryOf } from '../ir/traverse.js';
import { RewriteContext, type EmitOptions } from '../target/context.js';
import type { Target } from '../target/target.js';
import { DiagnosticError, Diagnostics, type Diagnostic } from '../text/diagnostic.js';
import type { Span } from '../text/span.js';
import { usedColumns } from './blocks/columns.js';
import { PassDriver } from './driver.js';
import { SPELLING_PASSES, type QueryUse } from './finish/index.js';
import { checkType } from './finish/legality.js';
import { passesOf, type TargetPasses } from './passes.js';
import { emitCarried, namelessTable } from './statements/carrier.js';
import { StatementContext } from './statements/context.js';
import { placeCtes } from './statements/ctes.js';
import { rewriteStatement, STATEMENT_PASSES } from './statements/index.js';
import type { SourceReader } from './statements/kept.js';

export interface Emitted {
  /** None where the statement is refused, and several where the target needs several. */
  readonly statements: readonly Statement[];
  readonly diagnostics: readonly Diagnostic[];
  /** The parts that lowering reported on, and that this target says as the source does. */
  readonly kept: readonly Span[];
}

export function emitStatement(
  source: Statement,
  target: Target,
  options: EmitOptions & { readonly readSource?: SourceReader } = {},
): Emitted {
  const diagnostics = new Diagnostics();
  const driver = new PassDriver(options.observer);
  const contextFor = (statement: Statement): RewriteContext =>
    new RewriteContext(target, options, diagnostics, statement);
  const context: StatementContext = new StatementContext(
    contextFor(source),
    source.span,
    options.readSource,
    (statement) => rewriteStatement(statement, context),
  );
  try {
    const sayable = driver.overStatement(STATEMENT_PASSES, source, context);
    const statements = (sayable.kind === 'sequence' ? sayable.statements : [sayable]).map((it) =>
      new Emitter(driver, contextFor(it)).statement(it),
    );
    return { statements, diagnostics: diagnostics.all, kept: context.kept };
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    diagnostics.add(error.diagnostic);
    return { statements: [], diagnostics: diagnostics.all, kept: [] };
  }
}

const STORED: QueryUse = { destination: 'stored', namesFor: 'table' };

function useOf(statement: Statement): QueryUse {
  if (statement.kind === 'query') return { destination: 'read', namesFor: 'result' };
  if (statement.kind !== 'insert') return STORED;
  return { destination: 'inserted', namesFor: statement.byName ? 'table' : 'nobody' };
}

/** Takes the queries and expressions of one statement through the target's passes. */
class Emitter {
  private readonly passes: TargetPasses;

  constructor(
    private readonly driver: PassDriver,
    private readonly context: RewriteContext,
  ) {
    this.passes = passesOf(context.target);
  }

  statement(source: Statement): Statement {
    switch (source.kind) {
      case 'update':
      case 'delete':
      case 'merge':
        return this.change(source);
      case 'insert':
        return this.withQuery(this.insertClauses(source));
      case 'createFunction':
        return this.routine(source);
      case 'command': {
        const parts = source.parts.map((part) =>
          typeof part === 'string' || !('kind' in part) ? part : this.value(part),
        );
        return { ...source, parts };
      }
      case 'createTable':
        return source.query ? this.withQuery(source) : this.columns(source);
      default:
        return this.withQuery(source);
    }
  }

  private withQuery(statement: Statement, use = useOf(statement), isReviewed = true): Statement {
    const { driver, context, passes } = this;
    const source = queryOf(statement);
    if (source === undefined) return statement;
    const within = (query: Query): Statement => ({ ...statement, query }) as Statement;
    const prepared = driver.overQuery(passes.beforeReview, source, context, within);
    if (isReviewed) driver.overStatement(passes.review, within(prepared), context);
    const spelling = { context, source, destination: use.destination, namesFor: use.namesFor };
    const spelled = driver.overQuery(SPELLING_PASSES, prepared, spelling, within);
    return driver.overStatement(passes.finish, within(spelled), context);
  }

  /** A query that is only a part of its statement, and whose columns keep their types. */
  private part(query: Query, isReviewed = true): Query {
    const statement = { kind: 'query', query, span: query.span } as const;
    return queryOf(this.withQuery(statement, STORED, isReviewed)) ?? query;
  }

  /** An expression that reads no table of its statement. */
  private value(value: Expression): Expression {
    if (value.kind === 'placeholder') return value;
    const { type, span } = value;
    const query = this.part(select([item('result', value)]));
    const only = query.kind === 'select' && query.from === undefined ? query.items[0] : undefined;
    if (only?.kind === 'expression' && query.ctes.length === 0) return only.expression;
    return { kind: 'subquery', test: 'scalar', operands: [], query, type, span };
  }

  private change(change: Change): Change {
    const { context } = this;
    const rules = context.target.statements?.changes;
    const bare = { ...change, definition: undefined };
    const { statement, ...read } = emitCarried(bare, change, (it) => this.part(it), context);
    if (read.target.alias !== undefined && change.kind !== 'merge' && !rules?.alias) {
      const help = 'Give the name of the table with --var.';
      context.refuse(change.target.span, 'a qualified column of this templated table', help);
    }
    return placeCtes({ ...statement, ...read } as Change, rules?.leadingWith === true);
  }

  private insertClauses(insert: Insert): Insert {
    const { replaces, span } = insert;
    // An engine reads these values itself, and takes a literal where it would not take its cast.
    const partition = insert.partition?.map(({ name, expression }) => {
      const isLiteral = expression?.kind === 'literal';
      return { name, expression: isLiteral ? expression : expression && this.value(expression) };
    });
    if (replaces === undefined) return { ...insert, partition };
    const removal = this.change({ kind: 'delete', ctes: [], ...replaces, span });
    const where = removal.kind === 'delete' ? removal.where : undefined;
    return { ...insert, partition, replaces: { ...replaces, where } };
  }

  private columns(create: CreateTable): Statement {
    const { driver, context, passes } = this;
    driver.overStatement(passes.review, create, context);
    const parts = partsOf(create);
    if (parts.length === 0) return driver.overStatement(passes.finish, create, context);
    const row = { ctes: [], target: namelessTable([...usedColumns(...parts)]) };
    const { statement } = emitCarried(create, row, (it) => this.part(it, false), context);
    return driver.overStatement(passes.finish, statement, context);
  }

  private routine(create: CreateFunction): Statement {
    const { parameters, body } = create.routine;
    for (const { type } of [...parameters, ...(isQuery(body) ? outputColumns(body) : [body])]) {
      if (type.kind !== 'unknown') checkType(type, 'column', create.span, this.context);
    }
    const emitted = isQuery(body) ? this.part(body) : { ...this.value(body), type: body.type };
    return { ...create, routine: { ...create.routine, body: emitted } };
  }
}
