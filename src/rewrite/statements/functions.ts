// SQL functions: defined on the target where it has them, and otherwise written out at each call.
import { containsAggregate, containsWindow, isVolatile, outputColumns } from '#ir/inspect';
import { isRoutineCall, writeOut, type RoutineCall } from '#ir/routines';
import type { Drop } from '#ir/source-tree';
import { transformStatement } from '#ir/statement-parts';
import type { CreateFunction, Statement } from '#ir/target-tree';
import { contains, isQuery } from '#ir/traverse';
import type { FunctionRules } from '#target';
import type { StatementContext, StatementPass } from './context.js';

export const inlineFunctions: StatementPass = {
  name: 'inline-functions',
  phase: 'statement',
  summary: 'The body of a SQL function is written out at each call that the target cannot make.',
  occursIn: { call: isRoutineCall },
  apply: (statement, { rules }) => withBodies(statement, rules.functions),
};

function withBodies(statement: Statement, rules: FunctionRules | undefined): Statement {
  // A macro's subquery would capture the names in its arguments, and a random one would be repeated.
  const isUnsafeMacro = ({ routine, args }: RoutineCall): boolean =>
    contains(routine.body, ({ kind }) => kind === 'subquery') ||
    args.some((arg) => isVolatile(arg) && !containsAggregate(arg) && !containsWindow(arg));
  const wanted = (call: RoutineCall): boolean =>
    rules === undefined || (rules.form === 'macro' && isUnsafeMacro(call));
  return transformStatement(statement, (node) => writeOut(node, wanted));
}

function omitted(context: StatementContext): Statement {
  const message = 'This became a comment: the body of the function is written out at each call.';
  context.note('statement-omitted', message);
  return { kind: 'omitted', span: context.span };
}

export function rewriteCreateFunction(
  given: CreateFunction,
  context: StatementContext,
): Statement[] {
  const rules = context.rules.functions;
  if (rules === undefined) return [omitted(context)];
  const { body } = given.routine;
  const results = isQuery(body) ? outputColumns(body) : [body];
  const isTyped = results.every(({ type }) => type.kind !== 'unknown' && type.kind !== 'null');
  if (rules.form === 'atomic' && !isTyped) {
    if (isQuery(body)) return [omitted(context)];
    context.refuse('a function whose type is not known', 'Give its type with RETURNS.');
  }
  const outlasts = given.temporary && !rules.temporary;
  if (outlasts) {
    const message = `${context.title} has no temporary functions, so this one outlasts the session.`;
    context.note('not-temporary', message, 'Drop it when the script is done.');
  }
  if (given.whenExists === 'keep' && !rules.ifNotExists) {
    context.refuse('CREATE FUNCTION IF NOT EXISTS', 'Use CREATE OR REPLACE FUNCTION.');
  }
  // A temporary function is gone by the next run, and one that is not must make way for it.
  return [outlasts ? { ...given, temporary: false, whenExists: 'replace' } : given];
}

export function rewriteDropFunction(drop: Drop, context: StatementContext): Statement {
  const form = context.rules.functions?.form;
  if (form === undefined) return omitted(context);
  const isTable = drop.routine !== undefined && isQuery(drop.routine.body);
  const macro = isTable ? 'MACRO TABLE' : 'MACRO';
  const own = drop.temporary && form === 'return' ? 'TEMPORARY FUNCTION' : 'FUNCTION';
  const head = `DROP ${form === 'macro' ? macro : own} ${drop.ifExists ? 'IF EXISTS ' : ''}`;
  return { kind: 'command', parts: [head, drop.name], span: drop.span };
}
