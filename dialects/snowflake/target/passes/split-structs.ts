import { outputColumns } from '../../../../src/ir/outputs.js';
import { canSplitStructs, structs } from '../../../../src/rewrite/clauses/structs.js';
import type { Pass } from '../../../../src/target/pass.js';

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
