import { text } from '../../../../src/ir/build.js';
import { always } from '../../../../src/target/pass.js';
import { nodePass } from '../../../common/passes/forms.js';
import { fromVariant, member } from '../collections.js';

export const objectFields = nodePass({
  name: 'object-fields',
  summary: "A struct's field is read as a key of an OBJECT, and cast back to its type.",
  feature: 'structs',
  occursIn: { field: always },
  change(field, context) {
    if (field.type.kind === 'unknown') {
      context
        .site(field, field.span)
        .assumeType(field, 'a key in this case that works as a VARIANT');
    }
    return fromVariant(member(field.operand, text(field.name)), field.type);
  },
});
