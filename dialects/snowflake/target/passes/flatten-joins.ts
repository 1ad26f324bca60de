import { blockPass } from '#common/passes/forms';
import { isTrueLiteral } from '#common/trees';
import { allOf, copy } from '#ir/build';
import { namedRelations } from '#ir/inspect';
import type { Expression, Join, JoinStep, Relation } from '#ir/target-tree';

function joinsElements({ steps }: Join): boolean {
  return steps.some(({ relation }) => relation.kind === 'unnest');
}

export const flattenJoins = blockPass({
  name: 'flatten-joins',
  summary:
    'A join to FLATTEN takes no condition, so the condition moves to WHERE. Where that would change the result, as in an outer join, the query is refused.',
  occursIn: { join: joinsElements },
  change(block, context) {
    if (!namedRelations(block.from).some(({ kind }) => kind === 'unnest')) return block;
    const conditions: (Expression | undefined)[] = [];
    const visit = (relation: Relation, isPreserved: boolean): Relation => {
      if (relation.kind !== 'join') return relation;
      const lastOuter = relation.steps.findLastIndex(({ type }) =>
        ['right', 'full'].includes(type),
      );
      const steps = relation.steps.map((step, index): JoinStep => {
        const { type, on } = step;
        if (step.relation.kind !== 'unnest')
          return { ...step, relation: visit(step.relation, false) };
        const condition = isTrueLiteral(on) ? undefined : on;
        const canMove = type === 'inner' && isPreserved && index > lastOuter && !step.using;
        if (type === 'right' || type === 'full' || (condition && !canMove)) {
          const help = 'Turn the collection into rows in a subquery, and join that.';
          context.refuse(step.span, 'this join to the elements of a collection', help);
        }
        conditions.push(condition);
        const joined = copy(step.relation, { joined: type === 'left' ? 'outer' : 'inner' });
        return { type: 'comma', relation: joined, span: step.span };
      });
      return copy(relation, { first: visit(relation.first, isPreserved && lastOuter < 0), steps });
    };
    const from = block.from && visit(block.from, true);
    return copy(block, { from, where: allOf([...conditions, block.where]) });
  },
});
