import { copy } from '../../../../src/ir/nodes.js';
import { exactValue } from '../../../../src/ir/properties.js';
import type { Expression, WindowCall } from '../../../../src/ir/target-tree.js';
import { MICROSECONDS, wholeUnits } from '../../../../src/ir/time.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { spelledInterval } from '../literals.js';

export const oneFrameUnit: Pass = {
  name: 'one-frame-unit',
  summary:
    "Spark wants both bounds of a frame to have one type, and an interval's unit is part of its " +
    'type, so both are written in the finer unit.',
  ...eachNode(
    ['window'],
    ({ over: { frame } }) =>
      frame.unit === 'range' && 'offset' in frame.start && 'offset' in frame.end,
    withOneFrameUnit,
  ),
};

function withOneFrameUnit(node: WindowCall): WindowCall {
  const { frame } = node.over;
  const { start, end } = frame;
  if (!('offset' in start && 'offset' in end) || start.offset.type.kind !== 'interval') return node;
  const [from, to] = [exactValue(start.offset), exactValue(end.offset)];
  if (!from || !to) return node;
  const finest = [from, to]
    .map((length) => wholeUnits(length).unit)
    .reduce((a, b) => (MICROSECONDS[a] < MICROSECONDS[b] ? a : b));
  const [unit, size] =
    start.offset.type.unit === 'month' ? ['month', 1n] : [finest, MICROSECONDS[finest]];
  const offset = (length: bigint): Expression => spelledInterval(length / size, unit);
  const bounds = { start: { ...start, offset: offset(from) }, end: { ...end, offset: offset(to) } };
  return copy(node, { over: { ...node.over, frame: { ...frame, ...bounds } } });
}
