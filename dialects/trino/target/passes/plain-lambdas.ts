import { blockPass } from '#common/passes/forms';
import { copy } from '#ir/build';
import type { Expression, Select } from '#ir/target-tree';
import { mapExpressions } from '#ir/traverse';
import { describeInName } from '#rewrite/blocks/expressions';
import { Helpers, type Reader } from '#rewrite/blocks/helpers';
import { always } from '#target';
import { isShort } from '../sequences.js';

export const plainLambdas = blockPass({
  name: 'plain-lambdas',
  summary: 'A lambda may hold no aggregate, window or subquery, so an earlier step computes those.',
  occursIn: { lambda: always, call: holdsLambda },
  change(select, context) {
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
  },
});

/** A long sequence is made with a lambda. */
function holdsLambda(node: Expression): boolean {
  return (
    node.kind === 'lambda' || (node.kind === 'call' && node.name === 'sequence' && !isShort(node))
  );
}
