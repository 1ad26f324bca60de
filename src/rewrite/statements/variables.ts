// Session variables, in the target's own syntax or as tables.
import { copy } from '#ir/build';
import { transformStatement } from '#ir/statement-parts';
import type { SetVariable, Statement } from '#ir/target-tree';
import { describeType } from '#ir/types';
import { isVariableRead, onVariableTable } from '#ir/variables';
import { castTo, rawText, spellName, type VariableRules } from '#target';
import type { StatementContext, StatementPass } from './context.js';

function variableRules(context: StatementContext): VariableRules | 'tables' {
  const help = 'Use a placeholder such as ${name} instead.';
  return context.rules.variables ?? context.refuse('a session variable', help);
}

export const sessionVariables: StatementPass = {
  name: 'session-variables',
  phase: 'statement',
  summary: "A session variable is read in the target's own syntax, or from a table of one row.",
  occursIn: { subquery: isVariableRead },
  apply: spellVariables,
};

function spellVariables(statement: Statement, context: StatementContext): Statement {
  const { names, quoteText } = context.queries.target;
  return transformStatement(statement, (node) => {
    if (!isVariableRead(node)) return node;
    const rules = variableRules(context);
    if (rules === 'tables') return node;
    const { variable, type, span } = node;
    const text = rules.read(spellName(variable, names), quoteText(variable));
    const read = copy(rawText(text), { type, span });
    const needsCast = rules.untyped && (type.kind === 'date' || type.kind === 'timestamp');
    return needsCast ? castTo(type, read) : read;
  });
}

export function rewriteSetVariable(set: SetVariable, context: StatementContext): Statement[] {
  const rules = variableRules(context);
  if (rules === 'tables') return context.rewrite(onVariableTable(set));
  const { target } = context.queries;
  const { type, expression, span } = set;
  const name = rawText(spellName(set.variable, target.names));
  const assign: Statement = { kind: 'command', parts: [rules.set, name, ' = ', expression], span };
  if (rules.declare === undefined || !set.declares) return [assign];
  const typeName =
    target.typeName(type, 'column') ?? context.refuse(`the type ${describeType(type)}`);
  const isNull = expression.kind === 'literal' && expression.value === null;
  const value = isNull ? [] : [' DEFAULT ', expression];
  return [{ kind: 'command', parts: [rules.declare, name, ` ${typeName}`, ...value], span }];
}
