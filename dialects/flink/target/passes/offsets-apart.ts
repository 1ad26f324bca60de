import { blockPass } from '#common/passes/forms';
import { exactValue, sameWindow } from '#ir/inspect';
import type { Select, WindowCall } from '#ir/target-tree';
import { describeInName, windowCallsIn } from '#rewrite/blocks/expressions';
import { rewriteClauses } from '#rewrite/blocks/helpers';
import type { RewriteContext } from '#target';

export const offsetsApart = blockPass({
  name: 'offsets-apart',
  summary:
    "In a SELECT whose windows sort in several ways, Flink's LAG and LEAD can take another " +
    "call's constant as their offset, so they are computed in an earlier step.",
  occursIn: { window: takesOffset },
  change: withOffsetsApart,
});

function takesOffset({ name, args }: WindowCall): boolean {
  return (name === 'lag' || name === 'lead') && (args.length > 2 || exactValue(args[1]) !== 1n);
}

function withOffsetsApart(select: Select, context: RewriteContext): Select {
  const calls = windowCallsIn(select);
  const first = calls.find(takesOffset);
  if (first === undefined) return select;
  const sortsAlike = ({ over }: WindowCall): boolean =>
    sameWindow({ ...over, frame: first.over.frame }, first.over);
  if (calls.every(sortsAlike)) return select;
  const rest = rewriteClauses(select, context, (node, helpers) =>
    node.kind === 'window' && takesOffset(node) && sortsAlike(node)
      ? helpers.add(describeInName(node), node, 'shifted')
      : node,
  );
  return withOffsetsApart(rest, context);
}
