// A write converts each value to its column's type. Where either type is unknown, lowering cannot
// say how, and a target left to itself may round what the source truncates.
import { DECLARE_TABLE } from '#ir/assume';
import { copy, reference } from '#ir/build';
import { isUncounted } from '#ir/column';
import { outputColumns, withoutImplicitCast } from '#ir/inspect';
import { Lineage } from '#ir/lineage';
import { partTypes } from '#ir/nested';
import { sameName } from '#ir/stored-row';
import type { Assignment, Expression, Insert, Phase, SqlType, Statement } from '#ir/target-tree';
import { isFunctionCall, nodesOf } from '#ir/traverse';
import { describeType, scaleOf, UNKNOWN } from '#ir/types';
import type { Conversion } from '#target';
import { listed, type Span } from '#text';
import type { StatementContext, StatementPass } from './context.js';
import { withValues } from './written-values.js';

export const writtenTypes: StatementPass = {
  name: 'written-types',
  phase: 'statement',
  summary:
    'A value of unknown type that is written to a declared column is converted as in the source, which truncates a fraction that most targets would round.',
  apply: (statement, context) =>
    context.rules.conversions ? withConversions(statement, context) : statement,
};

function withConversions(statement: Statement, context: StatementContext): Statement {
  switch (statement.kind) {
    case 'insert':
      return statement.narrows ? convertInsert(statement, context) : statement;
    case 'update':
      return { ...statement, assignments: convertAssignments(statement.assignments, context) };
    case 'merge': {
      const clauses = statement.clauses.map((clause) => ({
        ...clause,
        assignments: convertAssignments(clause.assignments, context),
      }));
      return { ...statement, clauses };
    }
    case 'sequence':
      return {
        ...statement,
        statements: statement.statements.map((it) => withConversions(it, context)),
      };
    default:
      return statement;
  }
}

function conversionOf(
  value: Expression,
  type: SqlType,
  { rules }: StatementContext,
): Conversion | undefined {
  const isUndeclared = value.type.kind === 'unknown' && value.kind !== 'placeholder';
  return isUndeclared ? rules.conversions?.[type.kind] : undefined;
}

/** Whether a part of an array, a map or a struct is of unknown type, and would need converting. */
function hasPartAtRisk(from: SqlType, to: SqlType, context: StatementContext): boolean {
  if (from.kind !== 'unknown' && from.kind !== to.kind) return false;
  const given = partTypes(from);
  return partTypes(to).some((part, at) => {
    const source = given[at] ?? UNKNOWN;
    const isAtRisk = source.kind === 'unknown' && context.rules.conversions?.[part.kind];
    return Boolean(isAtRisk) || hasPartAtRisk(source, part, context);
  });
}

function warnOfParts(value: Expression, type: SqlType, context: StatementContext): void {
  // Lowering casts such a value to the column's type, which hides what is unknown in it.
  const given = withoutImplicitCast(value);
  if (given.kind === 'placeholder' || !hasPartAtRisk(given.type, type, context)) return;
  const isWhole = given.type.kind === 'unknown';
  const part = isWhole
    ? undefined
    : nodesOf(given, 'column').find((it) => it.type.kind === 'unknown');
  const wanted = part ? `of its part of ${describeType(type)}` : describeType(type);
  context.queries.site(given, given.span).assumeType(part ?? given, `of the type ${wanted}`);
}

function converted(value: Expression, type: SqlType, context: StatementContext): Expression {
  const { span } = value;
  const result = conversionOf(value, type, context)?.(
    value,
    type,
    context.queries.site(value, span),
  );
  return result === undefined || result === value ? value : copy(result, { span });
}

function convertAssignments(given: readonly Assignment[], context: StatementContext): Assignment[] {
  return given.map((assignment) => {
    const { column, expression, span } = assignment;
    if (column.type.kind === 'unknown' && hasFraction(expression)) {
      warnOfFractions([column.name], span, context);
    }
    warnOfParts(expression, column.type, context);
    return { ...assignment, expression: converted(expression, column.type, context) };
  });
}

function convertInsert(insert: Insert, context: StatementContext): Insert {
  const { query, definition, partition = [] } = insert;
  const outputs = outputColumns(query);
  const lineage = new Lineage<Phase>([query]);
  if (definition === undefined) {
    const fractions = outputs.flatMap((column, at) =>
      hasFraction(reference(column), lineage) ? (insert.columns?.[at] ?? `value ${at + 1}`) : [],
    );
    if (fractions.length > 0) warnOfFractions(fractions, insert.table.span, context);
    return insert;
  }
  const open = definition.filter(
    ({ name }) => !partition.some((it) => it.expression && sameName(it.name, name)),
  );
  const filled =
    insert.columns?.flatMap((name) => open.filter((it) => sameName(it.name, name))) ?? open;
  if (outputs.some(isUncounted)) {
    const atRisk = filled.filter(
      ({ type }) => context.rules.conversions?.[type.kind] ?? hasPartAtRisk(UNKNOWN, type, context),
    );
    const names = listed(
      atRisk.map(({ name }) => name),
      'and',
    );
    const message = `Assumed that the query's values have the declared types of ${names}.`;
    const help = 'Name the columns of the query, or declare the table that it reads.';
    if (atRisk.length > 0) context.warn('assumed-type', message, help, query.span);
    return insert;
  }
  const typeAt = (at: number): SqlType => filled[at]?.type ?? UNKNOWN;
  outputs.forEach((column, at) => {
    const values = lineage.valuesOf(column);
    for (const value of values.length > 0 ? values : [reference(column)]) {
      warnOfParts(value, typeAt(at), context);
    }
  });
  const needsChange = outputs.some((column, at) =>
    conversionOf(lineage.origin(reference(column)), typeAt(at), context),
  );
  if (!needsChange) return insert;
  const result = withValues(query, (values) =>
    values.map((value, at) => ({
      name: filled[at]?.name ?? '',
      expression: converted(value, typeAt(at), context),
    })),
  );
  return { ...insert, query: result };
}

/** Whether the value is known to have a fraction. An author's CAST shows the column's own type. */
function hasFraction(value: Expression, lineage?: Lineage<Phase>, depth = 0): boolean {
  if (value.kind === 'cast' && !value.implicit) return false;
  const inner = (it: Expression): boolean => hasFraction(it, lineage, depth + 1);
  // The depth bounds the search through a recursive query.
  const sources = value.kind === 'column' && depth < 8 ? lineage?.valuesOf(value.column) : [];
  if (sources?.length) return sources.some(inner);
  if (value.type.kind !== 'unknown') return value.type.kind === 'float' || scaleOf(value.type) > 0;
  return isFunctionCall(value) && value.args.some(inner);
}

function warnOfFractions(names: readonly string[], span: Span, context: StatementContext): void {
  const message = `Assumed that the table keeps the fraction of ${listed(names, 'and')}. An integer column would truncate it in the source, but not on ${context.title}.`;
  context.warn('assumed-type', message, DECLARE_TABLE, span);
}
