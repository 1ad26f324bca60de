import { allOf } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { Expression, JoinStep, Select } from '../../../../src/ir/target-tree.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { isTrueLiteral } from '../../../common/trees.js';
import { isPlain } from './correlated-subqueries.js';

export const lateralConditions: Pass = {
  name: 'lateral-conditions',
  summary:
    'In Trino, a join with UNNEST or with most lateral subqueries takes no condition. That of ' +
    'an inner join moves to WHERE, and any other is refused.',
  ...eachNode(
    ['select'],
    ({ from }) => from?.kind === 'join' && from.steps.some(hasBarredCondition),
    withBareLateralJoins,
  ),
};

function hasBarredCondition({ relation, on }: JoinStep): boolean {
  if (on === undefined || isTrueLiteral(on)) return false;
  if (relation.kind !== 'derived' || !relation.lateral) return relation.kind === 'unnest';
  const { query } = relation;
  if (query.kind !== 'select' || !isPlain(query)) return true;
  return query.from === undefined || query.from.kind === 'unnest';
}

function withBareLateralJoins(select: Select, context: RewriteContext): Select {
  const { from } = select;
  if (from?.kind !== 'join') return select;
  const canMove = from.steps.every(({ type }) => type !== 'right' && type !== 'full');
  const moved: (Expression | undefined)[] = [];
  const steps = from.steps.map((step): JoinStep => {
    if (!hasBarredCondition(step)) return step;
    if (step.type !== 'inner' || !canMove || step.using) {
      context.refuse(
        step.span,
        'this condition on a lateral join',
        'Filter inside the array or subquery, and join ON TRUE.',
      );
    }
    moved.push(step.on);
    return { ...step, type: 'cross', on: undefined };
  });
  return copy(select, { from: copy(from, { steps }), where: allOf([...moved, select.where]) });
}
