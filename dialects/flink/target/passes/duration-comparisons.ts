import { integer } from '../../../../src/ir/build.js';
import { exactValue } from '../../../../src/ir/properties.js';
import type { Call, Expression } from '../../../../src/ir/target-tree.js';
import { mapExpressions } from '../../../../src/ir/traverse.js';
import { BIGINT } from '../../../../src/ir/types.js';
import { COMPARISONS } from '../../../../src/rewrite/spell/number-types.js';
import { nodePass } from '../../../common/passes/forms.js';
import { timeCall } from '../../../common/trees.js';

export const durationComparisons = nodePass({
  name: 'duration-comparisons',
  summary:
    "Flink's intervals hold no microseconds, so two times' difference is compared as a number.",
  occursIn: { call: ({ name, args }) => COMPARISONS.has(name) && args.some(isDifference) },
  change(comparison) {
    return mapExpressions(comparison, (arg) => {
      if (isDifference(arg)) {
        return timeCall('unitsBetween', 'microsecond', arg.args.toReversed(), BIGINT);
      }
      const length = exactValue(arg);
      return length === undefined ? arg : integer(length);
    });
  },
});

function isDifference(node: Expression): node is Call {
  return node.kind === 'call' && node.name === 'timeBetween';
}
