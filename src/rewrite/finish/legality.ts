import { nodesOf, queryOf } from '../../ir/traverse.js';
import { describeType, type SqlType } from '../../ir/types.js';
import type { RewriteContext } from '../../target/context.js';
import type { ReviewPass } from '../../target/pass.js';
import type { TypeUse } from '../../target/type-names.js';
import type { Span } from '../../text/span.js';

export const legality: ReviewPass = {
  name: 'legality',
  phase: 'check',
  summary: 'Refuses the types, lambdas and intervals that the target cannot say.',
  apply(statement, context) {
    for (const { type, span } of statement.kind === 'createTable' ? statement.columns : []) {
      checkType(type, 'column', span, context);
    }
    const query = queryOf(statement);
    for (const node of query ? nodesOf(query, 'cast', 'lambda', 'literal') : []) {
      if (node.kind === 'cast') checkType(node.type, 'cast', node.span, context);
      else if (node.kind === 'lambda') context.refuse(node.span, 'a lambda function');
      else if (node.type.kind === 'interval' && node.value !== null) {
        if (!context.target.literal(node)) context.refuse(node.span, 'an interval as a value');
      }
    }
  },
};

export function checkType(type: SqlType, use: TypeUse, span: Span, context: RewriteContext): void {
  if (context.target.typeName(type, use) !== undefined) return;
  context.refuse(span, `the type ${describeType(type)}`, 'Use a type that the target has.');
}
