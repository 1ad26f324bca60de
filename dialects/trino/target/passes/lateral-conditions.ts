import { nodePass } from '#common/passes/forms';
import { isTrueLiteral } from '#common/trees';
import { allOf, copy } from '#ir/build';
import type { Expression, JoinStep } from '#ir/target-tree';
import { isPlain } from './correlated-subqueries.js';

export const lateralConditions = nodePass({
  name: 'lateral-conditions',
  summary:
    'In Trino, a join with UNNEST or with most lateral subqueries takes no condition. That of ' +
    'an inner join moves to WHERE, and any other is refused.',
  occursIn: { select: ({ from }) => from?.kind === 'join' && from.steps.some(hasBarredCondition) },
  change(select, context) {
    const { from } = select;
    if (from?.kind !== 'join') return select;
    const canMove = from.steps.every(({ type }) => type !== 'right' && type !== 'full');
    const moved: (Expression | undefined)[] = [];
    const steps = from.steps.map((step): JoinStep => {
      if (!hasBarredCondition(step)) return step;
      if (step.type !== 'inner' || !canMove || step.using) {
        const help = 'Filter inside the array or subquery, and join ON TRUE.';
        context.refuse(step.span, 'this condition on a lateral join', help);
      }
      moved.push(step.on);
      return { ...step, type: 'cross', on: undefined };
    });
    return copy(select, { from: copy(from, { steps }), where: allOf([...moved, select.where]) });
  },
});

function hasBarredCondition({ relation, on }: JoinStep): boolean {
  if (on === undefined || isTrueLiteral(on)) return false;
  if (relation.kind !== 'derived' || !relation.lateral) return relation.kind === 'unnest';
  const { query } = relation;
  if (query.kind !== 'select' || !isPlain(query)) return true;
  return query.from === undefined || query.from.kind === 'unnest';
}
