// DISTINCT aggregates over a window.
import { allOf, ascending, copy, integer, test, windowCall, windowSpec } from '#ir/build';
import { AGGREGATE_FUNCTIONS, type AggregateName } from '#ir/catalogue/index';
import type { Expression, WindowCall } from '#ir/target-tree';
import { BIGINT } from '#ir/types';
import type { RewriteContext } from '#target';
import { describeInName } from '../blocks/expressions.js';
import type { Helpers } from '../blocks/helpers.js';
import { eachWindowCall, rewriteOf } from '../rewrite.js';
import { aggregateFrameValues } from './frame-values.js';

/** An array is made distinct once it is collected, which is a matter of spelling. */
function isDistinctWindow(node: WindowCall): boolean {
  return node.distinct === true && node.name !== 'collect';
}

export const distinctOverWindow = rewriteOf('distinctOverWindow', {
  summary: "Counts only each value's first row, or else aggregates an array of the frame.",
  ...eachWindowCall(isDistinctWindow, withoutDistinct),
});

function withoutDistinct(
  window: WindowCall,
  helpers: Helpers,
  context: RewriteContext,
): Expression {
  const { name, args, over, filter } = window;
  const [value] = args;
  if (name === 'min' || name === 'max' || value === undefined)
    return copy(window, { distinct: false });
  if (over.frame.start.kind !== 'unboundedPreceding') {
    if (!(name in AGGREGATE_FUNCTIONS)) return window;
    return aggregateFrameValues(window, name as AggregateName, helpers, context);
  }
  // A frame that starts with its partition holds a value if it holds the value's first row.
  const keys = [...over.partitionBy, ...args, ...(filter === undefined ? [] : [filter])];
  const order = over.orderBy.length > 0 ? over.orderBy : [ascending(value)];
  const numbered = windowCall('rowNumber', [], windowSpec(keys, order), BIGINT);
  const occurrence = helpers.add(`${describeInName(value)}_occurrence`, numbered, 'occurrences');
  const isFirst = test('equal', occurrence, integer(1));
  return copy(window, { distinct: false, filter: allOf([filter, isFirst]) });
}
