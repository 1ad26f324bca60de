import { copy } from '../../../../src/ir/nodes.js';
import type { Expression, Select } from '../../../../src/ir/target-tree.js';
import { mapExpressions } from '../../../../src/ir/traverse.js';
import { describeInName } from '../../../../src/rewrite/blocks/expressions.js';
import { Helpers, type Reader } from '../../../../src/rewrite/blocks/helpers.js';
import { eachBlock } from '../../../../src/rewrite/rewrite.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import { always, type Pass } from '../../../../src/target/pass.js';
import { isShort } from '../sequences.js';

export const plainLambdas: Pass = {
  name: 'plain-lambdas',
  summary:
    "Trino's lambdas may hold no aggregate, window function or subquery, so those are computed " +
    'in an earlier step.',
  phase: 'prepare',
  occursIn: { lambda: always, call: holdsLambda },
  apply: eachBlock(withPlainLambdas),
};

/** A long sequence is made with a lambda. */
function holdsLambda(node: Expression): boolean {
  return (
    node.kind === 'lambda' || (node.kind === 'call' && node.name === 'sequence' && !isShort(node))
  );
}

function withPlainLambdas(select: Select, context: RewriteContext): Select {
  const isBarred = ({ kind }: Expression): boolean =>
    ['aggregate', 'window', 'subquery'].includes(kind);
  const helpers = new Helpers(context);
  const within = (readBy: Reader, isInside: boolean) =>
    function visit(node: Expression): Expression {
      if (isInside && isBarred(node)) {
        return helpers.add(describeInName(node), node, 'computed', readBy);
      }
      const reader = node.kind === 'aggregate' ? 'rows' : readBy;
      return mapExpressions(node, within(reader, isInside || holdsLambda(node)));
    };
  const where = select.where && within('where', false)(select.where);
  const having = select.having && within('having', false)(select.having);
  const rest: Select = copy(select, { where: undefined, having: undefined });
  const output = mapExpressions(rest, within('output', false));
  if (output === rest && where === select.where && having === select.having) return select;
  return helpers.applyTo(copy(output, { where, having }));
}
