// The call of a function that has a body in the configuration is that body, written out.
import { allOf, copy, make } from '#ir/build';
import { outputColumns } from '#ir/inspect';
import { containsAggregate } from '#ir/properties';
import { bodyFor, writeOut, type Routine } from '#ir/routines';
import type { Aggregate, Expression, Query, SqlType } from '#ir/source-tree';
import { mapExpressions, walk } from '#ir/traverse';
import type * as syntax from '#syntax/tree/index';
import { DiagnosticError, type Span } from '#text';
import { checkPlacement, lowerValue, newClause } from '../clause.js';
import type { Environment } from '../environment.js';
import { lowerQuery } from '../query.js';
import { declareOutputs } from '../declared-outputs.js';
import { renameOutputs } from '../reshape.js';
import { CallSite } from '../scalar/call-site.js';
import { lowerExpression } from '../scalar/expression.js';
import type { ScalarContext } from '../scalar/index.js';
import { invalid, reject } from '../scalar/report.js';
import { toDeclaredType } from '../statements/variables.js';
import { isPlainCall } from '../syntax-search.js';
import { lowerBodyFor, type BodyCall } from './body.js';

type Call = Omit<BodyCall, 'lowerArgument'>;

function badBody(span: Span, message: string, help: string): DiagnosticError {
  return new DiagnosticError('invalid-body', span, message, help);
}

export function lowerValueCall(call: Call, outer: ScalarContext): Expression {
  const { node, entry, env } = call;
  const { span } = node;
  if (entry.aggregate ? (node.orderBy ?? node.nulls ?? node.returning) : !isPlainCall(node)) {
    const message = `The body of ${node.name.text} cannot be written out with the clauses of this call.`;
    const help = entry.aggregate
      ? 'Only DISTINCT, FILTER and OVER can be passed on to its aggregates.'
      : 'If it is an aggregate, say "aggregate": true in the configuration.';
    return reject(env, 'misplaced-clause', span, message, help);
  }
  const context = entry.aggregate && !node.over ? outer.insideAggregate() : outer;
  const lowerArgument = (it: syntax.Expression): Expression => lowerExpression(it, context);
  const lowered = lowerBodyFor({ ...call, lowerArgument }, (written, returns, inner) =>
    valueOf(written, returns, entry.aggregate === true, inner),
  );
  if (lowered === undefined) return invalid(span);
  const { routine, args } = lowered;
  if (entry.aggregate) return aggregated(routine, args, new CallSite(node, context), env);
  const { type } = routine.body;
  const kept = make.call({ name: 'verbatim', spelling: routine.name, args, routine, type, span });
  return writeOut(kept, () => true);
}

function valueOf(
  written: syntax.Expression | syntax.Query,
  returns: SqlType,
  isAggregate: boolean,
  env: Environment,
): Expression {
  const { span } = written;
  if (written.kind === 'query') {
    const help = 'Call it in FROM, or put the query in parentheses if it gives one value.';
    throw badBody(span, 'A query gives rows, so it cannot be part of an expression.', help);
  }
  const value = checkPlacement(lowerValue(written, newClause(env)), 'a body', 'groups', env);
  if (containsAggregate(value) !== isAggregate) {
    const message = isAggregate ? 'It holds no aggregate.' : 'It holds an aggregate.';
    throw badBody(span, message, `Say "aggregate": ${!isAggregate}, or change the body.`);
  }
  const parameters = new Set(env.routine?.parameters.values());
  walk(value, (part) => {
    if (!isAggregate || part.kind === 'aggregate') return false;
    if (part.kind !== 'column' || !parameters.has(part.column)) return true;
    const message = 'This has a value for each row, and stands outside every aggregate.';
    throw badBody(part.span, message, 'Put it in one, such as max().');
  });
  const converted = toDeclaredType(value, returns, env);
  return converted.kind === 'cast' && converted !== value
    ? copy(converted, { implicit: false })
    : converted;
}

/** The DISTINCT, FILTER and OVER of the call go to each aggregate of the body. */
function aggregated(
  routine: Routine<Expression>,
  args: readonly Expression[],
  { node, filter, over }: CallSite,
  env: Environment,
): Expression {
  const { span } = node;
  const cannot = (clause: string): Expression => {
    const message = `${clause} cannot be passed on to the aggregates in the body of ${node.name.text}.`;
    const help = 'Write the aggregates out in the query.';
    return reject(env, 'unsupported-call', span, message, help);
  };
  const takesOnlyParameter = ({ args: [only, another], filter: own }: Aggregate): boolean =>
    args.length === 1 && only?.kind === 'column' && !another && !own;
  /** The parameters are still in place, so that an aggregate in an argument is left as it is. */
  const withClauses = (value: Expression): Expression => {
    if (value.kind !== 'aggregate') return mapExpressions(value, withClauses);
    if (node.distinct && !takesOnlyParameter(value)) return cannot('DISTINCT');
    if (over && value.orderBy?.length) return cannot('OVER');
    const filled = bodyFor({ ...routine, body: value }, args, span);
    const clauses = {
      distinct: value.distinct || node.distinct,
      filter: allOf([filled.filter, filter]),
    };
    if (over === undefined) return copy(filled, clauses);
    const { name, spelling, ignoreNulls, type } = filled;
    const head = { name, spelling, args: filled.args, ignoreNulls, type, span };
    return make.window({ ...head, ...clauses, over });
  };
  return withClauses(bodyFor({ ...routine, parameters: [] }, [], span));
}

/** The query of a table function, with its arguments in place. */
export function lowerRowsCall(call: BodyCall): { query: Query; args: Expression[] } | undefined {
  const lowered = lowerBodyFor(call, (written, returns, env) => {
    const { span } = written;
    if (written.kind !== 'query') {
      const help = 'Start the body of a table function with SELECT, WITH or VALUES.';
      throw badBody(span, 'This is a value, and a call in FROM needs rows.', help);
    }
    const query = lowerQuery(written, env);
    if (returns.kind === 'unknown') return query;
    const isRow = returns.kind === 'struct';
    const fields = isRow
      ? returns.fields
      : [{ name: outputColumns(query)[0]?.name ?? '', type: returns }];
    const types = fields.map(({ type }) => type);
    const names = fields.map(({ name }): syntax.Identifier => ({ text: name, quoted: true, span }));
    return renameOutputs(declareOutputs(query, types, env), names, span, env);
  });
  return lowered && { ...lowered, query: bodyFor(lowered.routine, lowered.args, call.node.span) };
}
