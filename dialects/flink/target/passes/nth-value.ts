import { windowPass } from '#common/passes/forms';
import { caseWhen, copy, test, windowCall } from '#ir/build';
import type { Frame } from '#ir/target-tree';
import { BIGINT } from '#ir/types';

export const nthValue = windowPass({
  name: 'nth-value',
  summary:
    "Flink has no NTH_VALUE. In a frame from the partition's start, a running count finds the row.",
  occursIn: {
    window: ({ name, over }) =>
      name === 'nthValue' && over.frame.start.kind === 'unboundedPreceding',
  },
  change(window, helpers) {
    const { over, ignoreNulls, type } = window;
    const [value, position] = window.args;
    if (value === undefined || position === undefined) return window;
    const frame: Frame = { ...over.frame, unit: 'rows', end: { kind: 'currentRow' } };
    const running = { ...over, frame, name: undefined };
    const counted = windowCall('count', ignoreNulls ? [value] : [], running, BIGINT);
    const count = helpers.add('place', counted, 'placed');
    const picked = windowCall('max', [caseWhen(test('equal', count, position), value)], over, type);
    return copy(picked, { span: window.span });
  },
});
