import { caseWhen, test, windowCall } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { Expression, Frame, WindowCall } from '../../../../src/ir/target-tree.js';
import { BIGINT } from '../../../../src/ir/types.js';
import type { Helpers } from '../../../../src/rewrite/blocks/helpers.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachWindowCall } from '../../../common/passes/each-node.js';

export const nthValue: Pass = {
  name: 'nth-value',
  summary:
    'Flink has no NTH_VALUE. In a frame that starts with the partition, the row is found by a ' +
    'running count.',
  ...eachWindowCall(
    ({ name, over }) => name === 'nthValue' && over.frame.start.kind === 'unboundedPreceding',
    byRunningCount,
  ),
};

function byRunningCount(window: WindowCall, helpers: Helpers): Expression {
  const { over, ignoreNulls, type } = window;
  const [value, position] = window.args;
  if (value === undefined || position === undefined) return window;
  const frame: Frame = { ...over.frame, unit: 'rows', end: { kind: 'currentRow' } };
  const running = { ...over, frame, name: undefined };
  const counted = windowCall('count', ignoreNulls ? [value] : [], running, BIGINT);
  const count = helpers.add('place', counted, 'placed');
  const picked = windowCall('max', [caseWhen(test('equal', count, position), value)], over, type);
  return copy(picked, { span: window.span });
}
