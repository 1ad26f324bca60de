import { blockPass } from '#common/passes/forms';
import { copy } from '#ir/build';
import type { Aggregate } from '#ir/target-tree';
import { arrayType } from '#ir/types';
import { aggregatesIn, transformClauses } from '#rewrite/blocks/expressions';
import { fn, typed } from '#target';

export const distinctBesideArrays = blockPass({
  name: 'distinct-beside-arrays',
  summary:
    'Flink fails on a DISTINCT aggregate beside one that collects an array. There a distinct ' +
    'count becomes the size of an array, min and max lose DISTINCT, and others are refused.',
  occursIn: { aggregate: makesArray },
  // Beside a DISTINCT aggregate, Flink takes the MIN of every other, which it cannot of an array.
  change(select, context) {
    if (!aggregatesIn(select).some(makesArray)) return select;
    return transformClauses(select, (node) => {
      if (node.kind !== 'aggregate' || !node.distinct || makesArray(node)) return node;
      const [value, second] = node.args;
      if (node.name === 'min' || node.name === 'max') return copy(node, { distinct: false });
      if (node.name !== 'count' || value === undefined || second !== undefined) {
        const help = 'Compute the two in separate queries, and join those.';
        return context.refuse(node.span, 'this DISTINCT aggregate beside one that collects', help);
      }
      const values: Aggregate = copy(node, { name: 'collect', type: arrayType(value.type) });
      return typed(node.type, fn('CARDINALITY', values));
    });
  },
});

function makesArray({ name, type, orderBy, distinct }: Aggregate): boolean {
  return type.kind === 'array' || (name === 'joinText' && (distinct === true || !!orderBy?.length));
}
