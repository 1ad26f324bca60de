// From the IR as it was lowered to the IR that the printer writes for one target.
import { item, select } from '../ir/build.js';
import type { Expression } from '../ir/expression.js';
import { outputColumns } from '../ir/outputs.js';
import type { Query } from '../ir/query.js';
import { isRoutineCall } from '../ir/routines.js';
import type { Change, CreateFunction, CreateTable, Insert, Statement } from '../ir/statement.js';
import { innerNodesOf, partsOf } from '../ir/statement-parts.js';
import type { Pass } from '../target/pass.js';
import { anyNode, isQuery, queryOf, transform, type Node } from '../ir/traverse.js';
import { describeType } from '../ir/types.js';
import { usedColumns } from './blocks/columns.js';
import { withFileReaders } from './files.js';
import { settleGuards } from './finish/guards.js';
import { settleKeys } from './finish/keys.js';
import { checkLegality } from './finish/legality.js';
import { settleNames, type NamesFor } from './finish/names.js';
import { settleStars } from './finish/stars.js';
import { stepsAsCtes } from './finish/steps.js';
import { removeMissingFeatures } from './index.js';
import { QuerySpeller, type Destination } from './spell/queries.js';
import { emitCarried, namelessTable } from './statements/carrier.js';
import { StatementContext } from './statements/context.js';
import { placeCtes } from './statements/ctes.js';
import { inlineFunctions } from './statements/functions.js';
import { rewriteStatement } from './statements/index.js';
import type { SourceReader } from './statements/kept.js';
import { spellVariables } from './statements/variables.js';
import { RewriteContext, type EmitOptions } from '../target/context.js';
import type { Target } from '../target/target.js';
import { DiagnosticError, Diagnostics, type Diagnostic } from '../text/diagnostic.js';
import type { Span } from '../text/span.js';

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
  const contextFor = (statement: Statement): RewriteContext =>
    new RewriteContext(target, options, diagnostics, statement);
  const context: StatementContext = new StatementContext(
    contextFor(source),
    source.span,
    options.readSource,
    (statement) => rewriteStatement(statement, context),
  );
  try {
    const callsRoutine = innerNodesOf(source).some(isRoutineCall);
    const inlined = callsRoutine ? inlineFunctions(source, context.rules.functions) : source;
    const plain = spellVariables(inlined, context);
    const statements = context.rewrite(plain).map((it) => emitOne(it, contextFor(it)));
    return { statements, diagnostics: diagnostics.all, kept: context.kept };
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    diagnostics.add(error.diagnostic);
    return { statements: [], diagnostics: diagnostics.all, kept: [] };
  }
}

function emitOne(source: Statement, context: RewriteContext): Statement {
  switch (source.kind) {
    case 'update':
    case 'delete':
    case 'merge':
      return emitChange(source, context);
    case 'insert':
      return emitWithQuery(emitInsertClauses(source, context), context);
    case 'createFunction':
      return emitFunction(source, context);
    case 'command': {
      const parts = source.parts.map((part) =>
        typeof part === 'string' || !('kind' in part) ? part : emitValue(part, context),
      );
      return { ...source, parts };
    }
    case 'createTable':
      return source.query ? emitWithQuery(source, context) : emitColumns(source, context);
    default:
      return emitWithQuery(source, context);
  }
}

function emitWithQuery(source: Statement, context: RewriteContext): Statement {
  const query = queryOf(source);
  if (query === undefined) return source;
  return finished({ ...source, query: emitQuery(query, source, context) } as Statement, context);
}

function finished(source: Statement, context: RewriteContext): Statement {
  let statement = context.target.finish?.(source, context.site(source, source.span)) ?? source;
  for (const pass of context.target.passes ?? [])
    if (pass.phase === 'finish' && occurs(pass, partsOf(statement)))
      statement = pass.apply(statement, context);
  checkLegality(statement, context);
  return statement;
}

/** A query that is only a part of its statement, and whose columns keep their types. */
function emitPart(query: Query, context: RewriteContext, isReviewed = true): Query {
  const statement = { kind: 'query', query, span: query.span } as const;
  const emitted = emitQuery(query, isReviewed ? statement : undefined, context, [
    'stored',
    'table',
  ]);
  return queryOf(finished({ ...statement, query: emitted }, context)) ?? emitted;
}

/** An expression that reads no table of its statement. */
function emitValue(value: Expression, context: RewriteContext): Expression {
  if (value.kind === 'placeholder') return value;
  const query = emitPart(select([item('result', value)]), context);
  const only = query.kind === 'select' && query.from === undefined ? query.items[0] : undefined;
  if (only?.kind === 'expression' && query.ctes.length === 0) return only.expression;
  return {
    kind: 'subquery',
    test: 'scalar',
    operands: [],
    query,
    type: value.type,
    span: value.span,
  };
}

function emitChange(change: Change, context: RewriteContext): Change {
  const rules = context.target.statements?.changes;
  const bare = { ...change, definition: undefined };
  const { statement, ...read } = emitCarried(bare, change, (it) => emitPart(it, context), context);
  if (read.target.alias !== undefined && change.kind !== 'merge' && !rules?.alias) {
    const help = 'Give the name of the table with --var.';
    context.refuse(change.target.span, 'a qualified column of this templated table', help);
  }
  return placeCtes({ ...statement, ...read } as Change, rules?.leadingWith === true);
}

function emitInsertClauses(insert: Insert, context: RewriteContext): Insert {
  const { replaces, span } = insert;
  // An engine reads these values itself, and takes a literal where it would not take its cast.
  const partition = insert.partition?.map(({ name, expression }) => {
    const isLiteral = expression?.kind === 'literal';
    return {
      name,
      expression: isLiteral ? expression : expression && emitValue(expression, context),
    };
  });
  if (replaces === undefined) return { ...insert, partition };
  const removal = emitChange({ kind: 'delete', ctes: [], ...replaces, span }, context);
  const where = removal.kind === 'delete' ? removal.where : undefined;
  return { ...insert, partition, replaces: { ...replaces, where } };
}

function emitColumns(create: CreateTable, context: RewriteContext): Statement {
  context.target.review?.(create, context.site(create, create.span));
  runReviews(create, context);
  const parts = partsOf(create);
  if (parts.length === 0) return finished(create, context);
  const row = { ctes: [], target: namelessTable([...usedColumns(...parts)]) };
  const { statement } = emitCarried(create, row, (it) => emitPart(it, context, false), context);
  return finished(statement, context);
}

function emitFunction(create: CreateFunction, context: RewriteContext): Statement {
  const { parameters, body } = create.routine;
  for (const { type } of [...parameters, ...(isQuery(body) ? outputColumns(body) : [body])]) {
    if (type.kind === 'unknown' || context.target.typeName(type, 'column') !== undefined) continue;
    context.refuse(
      create.span,
      `the type ${describeType(type)}`,
      'Use a type that the target has.',
    );
  }
  const emitted = isQuery(body)
    ? emitPart(body, context)
    : { ...emitValue(body, context), type: body.type };
  return { ...create, routine: { ...create.routine, body: emitted } };
}

function emitQuery(
  source: Query,
  statement: Statement | undefined,
  context: RewriteContext,
  [destination, namesFor] = useOf(statement),
): Query {
  const { prepare, review } = context.target;
  const portable = removeMissingFeatures(withFileReaders(source, context), context);
  let rewritten = prepare?.(portable, context) ?? portable;
  for (const pass of context.target.passes ?? [])
    if (pass.phase === 'prepare' && occurs(pass, [rewritten]))
      rewritten = pass.apply(rewritten, context);
  if (statement !== undefined) {
    const reviewed = { ...statement, query: rewritten } as Statement;
    review?.(reviewed, context.site(reviewed, statement.span));
    runReviews(reviewed, context);
  }
  const spelled = new QuerySpeller(context).spell(rewritten, destination);
  let hasSteps = false;
  const settled = transform(spelled, (node) => {
    hasSteps ||= node.kind === 'derived' && node.stepName !== undefined;
    if (!isQuery(node)) return node;
    return settleKeys(node.kind === 'select' ? settleStars(node, context) : node, context);
  });
  const guarded = settleGuards(source, settled, context);
  return settleNames(hasSteps ? stepsAsCtes(guarded, context) : guarded, namesFor, context);
}

function runReviews(statement: Statement, context: RewriteContext): void {
  for (const pass of context.target.passes ?? [])
    if (pass.phase === 'review' && occurs(pass, partsOf(statement))) pass.apply(statement, context);
}

function occurs({ occursIn }: Pass, roots: readonly Node[]): boolean {
  const needs = (node: Node): boolean =>
    (occursIn?.[node.kind] as ((node: Node) => boolean) | undefined)?.(node) === true;
  return occursIn === undefined || roots.some((root) => anyNode(root, needs));
}

function useOf(statement: Statement | undefined): [Destination, NamesFor] {
  if (statement?.kind === 'query') return ['read', 'result'];
  if (statement?.kind !== 'insert') return ['stored', 'table'];
  return ['inserted', statement.byName ? 'table' : 'nobody'];
}
