import { call } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { Call, Expression } from '../../../../src/ir/target-tree.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

export const comparedDifferences: Pass = {
  name: 'compared-differences',
  summary:
    "Trino's intervals hold no microseconds, so a comparison of times such as a - b > gap " +
    'becomes a > b + gap.',
  ...eachNode(
    ['call'],
    ({ name, args }) => args.some(isDifference) && ORDERINGS.includes(name),
    withoutTimeDifference,
  ),
};

const ORDERINGS = ['equal', 'notEqual', 'less', 'lessOrEqual', 'greater', 'greaterOrEqual'];

function isDifference(node: Expression): boolean {
  return node.kind === 'call' && node.name === 'timeBetween';
}

function withoutTimeDifference(node: Call): Call {
  const index = node.args.findIndex(isDifference);
  const [difference, gap] = [node.args[index], node.args[1 - index]];
  const [end, start] = difference?.kind === 'call' ? difference.args : [];
  if (!end || !start || !gap || isDifference(gap)) return node;
  const limit = call('addInterval', [start, gap], start.type);
  return copy(node, { args: index === 0 ? [end, limit] : [limit, end] });
}
