// Percentiles from each value's place in order, for targets that lack the function.
import {
  ascending,
  call,
  caseWhen,
  copy,
  integer,
  literal,
  test,
  windowCall,
  windowSpec,
} from '#ir/build';
import type { AggregateName } from '#ir/catalogue/index';
import type { Expression, Helper } from '#ir/target-tree';
import { BIGINT, DOUBLE } from '#ir/types';
import type { RowsCall } from '#target';
import { describeInName } from '../blocks/expressions.js';
import type { Helpers } from '../blocks/helpers.js';
import { eachWindowCall, rewriteOf } from '../rewrite.js';
import { aggregateFrameValues } from './frame-values.js';
import { coversPartition } from './frames.js';

export const percentileOverWindow = rewriteOf('percentileOverWindow', {
  summary: 'Numbers the values in order, or else aggregates an array of the frame.',
  ...eachWindowCall(
    ({ name }) => name === 'percentile' || name === 'discretePercentile',
    (node, helpers, context) =>
      coversPartition(node.over) && node.distinct !== true
        ? percentileByPlace(node, node.over.partitionBy, helpers, 'output')
        : aggregateFrameValues(node, node.name as AggregateName, helpers, context),
  ),
});

/** `keys` say which rows belong together: a window's partition, or a block's group. */
export function percentileByPlace(
  node: RowsCall,
  keys: readonly Expression[],
  helpers: Helpers,
  readBy: Helper['readBy'],
): Expression {
  const [given, fraction] = node.args;
  if (given === undefined || fraction === undefined) return node;
  const value = node.filter === undefined ? given : caseWhen(node.filter, given);
  const noun = describeInName(given);
  const inOrder = windowSpec(keys, [{ ...ascending(value), nullsFirst: false }]);
  const numbered = windowCall('rowNumber', [], inOrder, BIGINT);
  const counted = windowCall('count', [value], windowSpec(keys), BIGINT);
  const place = helpers.add(`${noun}_place`, numbered, 'placed', readBy);
  const count = helpers.add(`${noun}_count`, counted, 'placed', readBy);
  const unfiltered = copy(node, { filter: undefined });
  const times = (a: Expression, b: Expression): Expression => call('multiply', [a, b], DOUBLE);
  if (node.name === 'discretePercentile') {
    const reached = caseWhen(test('greaterOrEqual', place, times(fraction, count)), value);
    return copy(unfiltered, { name: 'min', args: [reached] });
  }
  // The one or two values next to the wanted place count by how near to it they are.
  const fromZero = (n: Expression): Expression => call('subtract', [n, integer(1)], BIGINT);
  const gap = call('subtract', [fromZero(place), times(fraction, fromZero(count))], DOUBLE);
  const distance = call('abs', [gap], DOUBLE);
  const weight = call('subtract', [literal(1n, BIGINT), distance], DOUBLE);
  const weighted = caseWhen(test('less', distance, integer(1)), times(value, weight));
  return copy(unfiltered, { name: 'sum', args: [weighted] });
}
