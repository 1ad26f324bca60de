import { nodePass } from '#common/passes/forms';
import { isDifference, timeCall } from '#common/trees';
import { integer } from '#ir/build';
import { exactValue } from '#ir/inspect';
import { mapExpressions } from '#ir/traverse';
import { BIGINT } from '#ir/types';
import { COMPARISONS } from '#rewrite/spell/number-types';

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
