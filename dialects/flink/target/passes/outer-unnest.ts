import { nodePass } from '#common/passes/forms';
import { copy } from '#ir/build';
import type { JoinStep } from '#ir/target-tree';
import { castTo, type RewriteContext } from '#target';
import { typeName } from '../types.js';

export const outerUnnest = nodePass({
  name: 'outer-unnest',
  summary:
    "Flink's left join with UNNEST fails on elements that cannot be NULL, so the array is cast " +
    'to a type whose elements can. Positions, sequences and maps are refused there.',
  occursIn: {
    join: ({ steps }) =>
      steps.some(({ type, relation }) => type === 'left' && relation.kind === 'unnest'),
  },
  change: (join, context) =>
    copy(join, { steps: join.steps.map((it) => withNullableElements(it, context)) }),
});

function withNullableElements(step: JoinStep, context: RewriteContext): JoinStep {
  const { relation } = step;
  if (step.type !== 'left' || relation.kind !== 'unnest') return step;
  const { collection } = relation;
  const isSequence = collection.kind === 'call' && collection.name === 'sequence';
  if (relation.firstPosition !== undefined || isSequence || collection.type.kind === 'map') {
    const help = 'Use the inner form, and add the rows that have no elements with UNION ALL.';
    context.refuse(relation.span, 'an outer generator of positions, a sequence or a map', help);
  }
  if (typeName(collection.type) === undefined) return step;
  return { ...step, relation: copy(relation, { collection: castTo(collection.type, collection) }) };
}
