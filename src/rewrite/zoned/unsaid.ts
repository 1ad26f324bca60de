// A schema that the target printed shows a zoned column, and the setting does not say so.
import { outputColumns } from '#ir/inspect';
import { partTypes } from '#ir/nested';
import { walkStatement } from '#ir/statement-parts';
import { sameName } from '#ir/stored-row';
import type { Node, SqlType, Statement } from '#ir/target-tree';
import { forEachChild, isExpression } from '#ir/traverse';
import type { Span } from '#text';
import { COMPARISONS } from '../spell/number-types.js';
import type { StatementPass } from '../statements/context.js';

type Test = (typed: { readonly type: SqlType }) => boolean;

export const unsaidZonedColumns: StatementPass = {
  name: 'unsaid-zoned-columns',
  phase: 'statement',
  summary:
    "Only warns where the target's own schema shows a column of its zoned type, and `--instants zoned` is not given.",
  apply(statement, context) {
    const { name, zoned, storesZoned } = context.queries.target;
    if (typeof zoned !== 'object' || storesZoned) return statement;
    const holds = (type: SqlType): boolean =>
      type.kind === 'timestamp' ? type.zonedIn === name : partTypes(type).some(holds);
    const span = placeOfDoubt(statement, ({ type }) => holds(type));
    if (span !== undefined) {
      context.warn(
        'zoned-column',
        `Assumed that the target's session is in UTC: the schema shows a column here as ${context.title}'s zoned type, and this SQL is for zoneless times in UTC.`,
        'Pass --instants zoned, or set "instants": "zoned" in the configuration.',
        span,
      );
    }
    return statement;
  },
};

function placeOfDoubt(statement: Statement, isZoned: Test): Span | undefined {
  let found: Span | undefined;
  walkStatement(statement, (node) => {
    found ??= passesOn(node, isZoned) ? undefined : valuesIn(node).find(isZoned)?.span;
    return found === undefined;
  });
  return found ?? (writtenBy(statement).some(isZoned) ? statement.span : undefined);
}

/** The columns that a statement fills, and those that an INSERT fills them from. */
function writtenBy(statement: Statement): readonly { readonly type: SqlType }[] {
  if (statement.kind === 'update') return statement.assignments.map(({ column }) => column);
  if (statement.kind === 'merge') {
    return statement.clauses.flatMap(({ assignments }) => assignments.map(({ column }) => column));
  }
  if (statement.kind !== 'insert') return [];
  const { definition = [], columns, query } = statement;
  const filled = definition.filter(({ name }) => columns?.some((it) => sameName(it, name)) ?? true);
  return [...filled, ...outputColumns(query)];
}

function valuesIn(node: Node): { readonly type: SqlType; readonly span: Span }[] {
  const values: { type: SqlType; span: Span }[] = [];
  forEachChild(node, (child) => isExpression(child) && values.push(child));
  if (node.kind !== 'setOperation') return values;
  return node.branches.flatMap((it) =>
    outputColumns(it).map(({ type }) => ({ type, span: it.span })),
  );
}

/** Whether the node would be written alike for either type. */
function passesOn(node: Node, isZoned: Test): boolean {
  switch (node.kind) {
    case 'call': {
      // A constant takes the type of the column that it is compared with.
      const areZoned = node.args.every((it) => it.kind === 'column' && isZoned(it));
      return node.name === 'isNull' || (COMPARISONS.has(node.name) && areZoned);
    }
    case 'window': {
      const { unit, start, end } = node.over.frame;
      return node.args.length < 3 && !(unit === 'range' && ('offset' in start || 'offset' in end));
    }
    case 'cast':
    case 'case':
    case 'subquery':
    case 'timeWindow':
    case 'setOperation':
      return false;
    default:
      return true;
  }
}
