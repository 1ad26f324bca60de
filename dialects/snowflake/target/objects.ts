// Structs as columns where that serves, and otherwise as OBJECTs.
import { text } from '../../../src/ir/build.js';
import type { Expression, Field } from '../../../src/ir/expression.js';
import { outputColumns } from '../../../src/ir/outputs.js';
import type { Query } from '../../../src/ir/query.js';
import { anyNode } from '../../../src/ir/traverse.js';
import { canSplitStructs, structs } from '../../../src/rewrite/clauses/structs.js';
import type { RewriteContext } from '../../../src/target/context.js';
import { fromVariant, member } from './collections.js';

/** An OBJECT loses its fields' types, so it is kept for a struct that is needed whole. */
export function withFewerStructs(query: Query, context: RewriteContext): Query {
  const givesOwnStruct = outputColumns(query).some(
    ({ type }) =>
      type.kind === 'struct' && type.fields.map(({ name }) => name).join() !== 'start,end',
  );
  const splits =
    !givesOwnStruct && anyNode(query, structs.occursIn) && canSplitStructs(query, context);
  return splits ? structs.apply(query, context) : query;
}

export function asMember(field: Field, context: RewriteContext): Expression {
  if (field.type.kind === 'unknown') {
    context.site(field, field.span).assumeType(field, 'a key in this case that works as a VARIANT');
  }
  return fromVariant(member(field.operand, text(field.name)), field.type);
}
