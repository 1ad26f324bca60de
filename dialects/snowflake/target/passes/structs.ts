// A struct is an OBJECT where it cannot be a column for each field.
import { nodePass } from '#common/passes/forms';
import { text } from '#ir/build';
import { outputColumns } from '#ir/inspect';
import { canSplitStructs, structs } from '#rewrite/clauses/structs';
import { always, type Pass } from '#target';
import { fromVariant, member } from '../collections.js';

export const splitStructs: Pass = {
  name: 'split-structs',
  summary:
    'An OBJECT loses the types of its fields, so structs become separate columns unless one is needed whole.',
  feature: 'structs',
  phase: 'prepare',
  occursIn: { call: ({ name }) => name === 'struct' },
  apply(query, context) {
    const givesOwnStruct = outputColumns(query).some(
      ({ type }) =>
        type.kind === 'struct' && type.fields.map(({ name }) => name).join() !== 'start,end',
    );
    const splits = !givesOwnStruct && canSplitStructs(query, context);
    return splits ? structs.apply(query, context) : query;
  },
};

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
