import { holdsInstants } from '#ir/nested';
import { walkStatement } from '#ir/statement-parts';
import type { Statement } from '#ir/target-tree';
import { isExpression } from '#ir/traverse';
import { DiagnosticError, hasPosition, type Span } from '#text';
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
  const columns = statement.kind === 'createTable' ? statement.columns : [];
  let found = columns.find(({ type }) => holdsInstants(type))?.span;
  walkStatement(statement, (node) => {
    const parts =
      node.kind === 'select'
        ? node.items.flatMap((it) => (it.kind === 'star' ? it.columns : []))
        : [];
    const values = isExpression(node) ? [node] : parts;
    if (values.some(({ type }) => holdsInstants(type))) {
      found ??= hasPosition(node.span) ? node.span : statement.span;
    }
    return found === undefined;
  });
  return found;
}
