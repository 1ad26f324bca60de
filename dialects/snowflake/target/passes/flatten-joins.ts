import { allOf } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import { namedRelations } from '../../../../src/ir/outputs.js';
import type {
  Expression,
  Join,
  JoinStep,
  Relation,
  Select,
} from '../../../../src/ir/target-tree.js';
import { transformSelects } from '../../../../src/ir/traverse.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import type { Pass } from '../../../../src/target/pass.js';
import { isTrueLiteral } from '../../../common/trees.js';

function withPlainFlattens(block: Select, context: RewriteContext): Select {
  if (!namedRelations(block.from).some(({ kind }) => kind === 'unnest')) return block;
  const conditions: (Expression | undefined)[] = [];
  const visit = (relation: Relation, isPreserved: boolean): Relation => {
    if (relation.kind !== 'join') return relation;
    const lastOuter = relation.steps.findLastIndex(({ type }) => ['right', 'full'].includes(type));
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
}

function joinsElements({ steps }: Join): boolean {
  return steps.some(({ relation }) => relation.kind === 'unnest');
}

export const flattenJoins: Pass = {
  name: 'flatten-joins',
  summary:
    'A join to FLATTEN takes no condition, so the condition moves to WHERE. Where that would change the result, as in an outer join, the query is refused.',
  phase: 'prepare',
  occursIn: { join: joinsElements },
  apply: (query, context) => transformSelects(query, (block) => withPlainFlattens(block, context)),
};
