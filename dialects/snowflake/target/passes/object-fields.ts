import { text } from '../../../../src/ir/build.js';
import type { Expression, Field } from '../../../../src/ir/target-tree.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import { always, type Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { fromVariant, member } from '../collections.js';

function asMember(field: Field, context: RewriteContext): Expression {
  if (field.type.kind === 'unknown') {
    context.site(field, field.span).assumeType(field, 'a key in this case that works as a VARIANT');
  }
  return fromVariant(member(field.operand, text(field.name)), field.type);
}

export const objectFields: Pass = {
  name: 'object-fields',
  summary: "A struct's field is read as a key of an OBJECT, and cast back to its type.",
  feature: 'structs',
  ...eachNode(['field'], always, asMember),
};
