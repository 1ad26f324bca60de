import type { Literal } from '#ir/target-tree';
import { findNode, nodesOf, queryOf } from '#ir/traverse';
import { describeType, type SqlType } from '#ir/types';
import { always, type ReviewPass, type RewriteContext, type TypeUse } from '#target';
import type { Span } from '#text';

const isInterval = ({ type, value }: Literal): boolean =>
  type.kind === 'interval' && value !== null;

const DOUBTFUL = { cast: always, lambda: always, literal: isInterval };

export const legality: ReviewPass = {
  name: 'legality',
  phase: 'check',
  summary: 'Refuses the types, lambdas and intervals that the target cannot say.',
  apply(statement, context) {
    for (const { type, span } of statement.kind === 'createTable' ? statement.columns : []) {
      checkType(type, 'column', span, context);
    }
    const query = queryOf(statement);
    if (query === undefined) return;
    const doubtful = findNode([query], DOUBTFUL) ? nodesOf(query, 'cast', 'lambda', 'literal') : [];
    for (const node of doubtful) {
      if (node.kind === 'cast') checkType(node.type, 'cast', node.span, context);
      else if (node.kind === 'lambda') context.refuse(node.span, 'a lambda function');
      else if (isInterval(node) && !context.target.literal(node))
        context.refuse(node.span, 'an interval as a value');
    }
  },
};

export function checkType(type: SqlType, use: TypeUse, span: Span, context: RewriteContext): void {
  if (context.target.typeName(type, use) !== undefined) return;
  context.refuse(span, `the type ${describeType(type)}`, 'Use a type that the target has.');
}
