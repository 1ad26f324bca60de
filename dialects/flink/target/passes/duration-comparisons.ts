import { integer } from '../../../../src/ir/build.js';
import { exactValue } from '../../../../src/ir/properties.js';
import type { Call, Expression } from '../../../../src/ir/target-tree.js';
import { mapExpressions } from '../../../../src/ir/traverse.js';
import { BIGINT } from '../../../../src/ir/types.js';
import { COMPARISONS } from '../../../../src/rewrite/spell/number-types.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { timeCall } from '../../../common/trees.js';

export const durationComparisons: Pass = {
  name: 'duration-comparisons',
  summary:
    "Flink's intervals hold no microseconds, so the difference of two times is compared as a " +
    'number.',
  ...eachNode(
    ['call'],
    ({ name, args }) => COMPARISONS.has(name) && args.some(isDifference),
    inMicroseconds,
  ),
};

function isDifference(node: Expression): node is Call {
  return node.kind === 'call' && node.name === 'timeBetween';
}

function inMicroseconds(comparison: Call): Call {
  return mapExpressions(comparison, (arg) => {
    if (isDifference(arg)) {
      return timeCall('unitsBetween', 'microsecond', arg.args.toReversed(), BIGINT);
    }
    const length = exactValue(arg);
    return length === undefined ? arg : integer(length);
  });
}
