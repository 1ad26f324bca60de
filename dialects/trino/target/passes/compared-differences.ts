import { nodePass } from '#common/passes/forms';
import { isDifference } from '#common/trees';
import { call, copy } from '#ir/build';

export const comparedDifferences = nodePass({
  name: 'compared-differences',
  summary: "Trino's intervals hold no microseconds, so a - b > gap becomes a > b + gap.",
  occursIn: { call: ({ name, args }) => args.some(isDifference) && ORDERINGS.includes(name) },
  change(node) {
    const index = node.args.findIndex(isDifference);
    const [difference, gap] = [node.args[index], node.args[1 - index]];
    const [end, start] = difference?.kind === 'call' ? difference.args : [];
    if (!end || !start || !gap || isDifference(gap)) return node;
    const limit = call('addInterval', [start, gap], start.type);
    return copy(node, { args: index === 0 ? [end, limit] : [limit, end] });
  },
});

const ORDERINGS = ['equal', 'notEqual', 'less', 'lessOrEqual', 'greater', 'greaterOrEqual'];
