// A schema that the target printed shows a zoned column, and the setting does not say so.
import { outputColumns } from '#ir/inspect';
import { partTypes } from '#ir/nested';
import { walkStatement } from '#ir/statement-parts';
import type { Node, SqlType, Statement } from '#ir/target-tree';
import { forEachChild, isExpression, queryOf } from '#ir/traverse';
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
  if (found !== undefined || statement.kind === 'query') return found;
  const query = queryOf(statement);
  const written = [
    ...(statement.kind === 'insert' || statement.kind === 'merge'
      ? (statement.definition ?? [])
      : []),
    ...(statement.kind === 'update' ? statement.assignments.map(({ column }) => column) : []),
    ...(statement.kind === 'insert' && query ? outputColumns(query) : []),
  ];
  return written.some(isZoned) ? statement.span : undefined;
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
    case 'call':
      return node.name === 'isNull' || (COMPARISONS.has(node.name) && node.args.every(isZoned));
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
