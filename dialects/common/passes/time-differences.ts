import { call, cast, copy } from '#ir/build';
import type { Call, Expression } from '#ir/target-tree';
import { TIME_INTERVAL, TIMESTAMP } from '#ir/types';
import { COMPARISONS } from '#rewrite/spell/number-types';
import { nodePass } from './forms.js';

function comparesLengths({ name, args }: Call): boolean {
  return (
    COMPARISONS.has(name) &&
    args.some(({ type }) => type.kind === 'interval') &&
    args.some(isUnknownDifference)
  );
}

function isUnknownDifference(value: Expression): value is Call {
  return value.kind === 'call' && value.name === 'subtract' && value.type.kind === 'unknown';
}

export const timeDifferences = nodePass({
  name: 'time-differences',
  summary:
    'A difference of two values of unknown type that is compared with an interval is computed as the time between two timestamps.',
  occursIn: { call: comparesLengths },
  change(node) {
    const args = node.args.map((arg) => {
      if (!isUnknownDifference(arg)) return arg;
      const operands = arg.args.map((time) => cast(time, TIMESTAMP));
      return call('timeBetween', operands, TIME_INTERVAL, arg.span);
    });
    return copy(node, { args });
  },
});
