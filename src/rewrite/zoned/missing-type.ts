import { holdsInstants } from '#ir/nested';
import { walkStatement } from '#ir/statement-parts';
import type { Node, SqlType, Statement } from '#ir/target-tree';
import { isExpression } from '#ir/traverse';
import { DiagnosticError, type Span } from '#text';
import { starsOf } from '../blocks/columns.js';
import type { StatementPass } from '../statements/context.js';

export const missingZonedType: StatementPass = {
  name: 'missing-zoned-type',
  phase: 'statement',
  summary: 'With `--instants zoned`, refuses an instant where the target has no zoned type.',
  apply(statement, { queries }) {
    const { storesZoned, zoned, title } = queries.target;
    const span = storesZoned && zoned === undefined ? placeOfInstant(statement) : undefined;
    if (span === undefined) return statement;
    throw new DiagnosticError(
      'no-zoned-type',
      queries.locate(span),
      `${title} has no type that holds an instant whatever the session's zone is, which --instants zoned needs.`,
      'Leave the setting out, and store instants as zoneless times in UTC.',
    );
  },
};

function placeOfInstant(statement: Statement): Span | undefined {
  let found = declaredIn(statement).some(holdsInstants) ? statement.span : undefined;
  walkStatement(statement, (node) => {
    if (typesOf(node).some(holdsInstants)) found ??= node.span;
    return found === undefined;
  });
  return found;
}

function declaredIn(statement: Statement): SqlType[] {
  if (statement.kind === 'sequence') return statement.statements.flatMap(declaredIn);
  if (statement.kind === 'createTable') return statement.columns.map(({ type }) => type);
  const change = statement.kind === 'alter' ? statement.change : undefined;
  if (change?.kind === 'addColumn') return [change.column.type];
  return change?.kind === 'changeColumn' && change.type ? [change.type] : [];
}

/** An expression's own, or those of the columns that a block's stars stand for. */
function typesOf(node: Node): SqlType[] {
  if (isExpression(node)) return [node.type];
  const stars = node.kind === 'select' ? starsOf(node) : [];
  return stars.flatMap(({ columns }) => columns.map(({ type }) => type));
}
