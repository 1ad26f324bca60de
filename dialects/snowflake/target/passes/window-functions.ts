import { windowPass } from '#common/passes/forms';
import { isHalf } from '#common/standard';
import { isPercentile, percentileOfFrame } from '#common/warehouse/windows';
import { ascending, call, copy, windowCall, windowSpec } from '#ir/build';
import type { WindowCall } from '#ir/target-tree';
import { arrayType, BIGINT } from '#ir/types';
import type { Helpers } from '#rewrite/blocks/helpers';
import { noteCostOfFrame } from '#rewrite/windows/frame-values';
import { coversPartition, hasOffset } from '#rewrite/windows/frames';
import { percentileByPlace } from '#rewrite/windows/percentile';

const COLLECTING: readonly string[] = ['collect', 'collectWithNulls', 'joinText'];

/** Under RANGE, array_agg takes one sort key. The rank has the same order and the same peers. */
function withOneKey(window: WindowCall, helpers: Helpers): WindowCall {
  const { partitionBy, orderBy, frame } = window.over;
  if (frame.unit === 'rows' || orderBy.length <= 1) return window;
  const rank = windowCall('denseRank', [], windowSpec(partitionBy, orderBy), BIGINT);
  const key = ascending(helpers.add('sort_rank', rank, 'ranked'));
  return copy(window, { over: windowSpec(partitionBy, [key], frame) });
}

function isLimited(window: WindowCall): boolean {
  return isPercentile(window) || window.name === 'nthValue' || COLLECTING.includes(window.name);
}

export const windowFunctions = windowPass({
  name: 'window-functions',
  summary:
    'A percentile over a window, and nth_value under a RANGE offset, are computed from ranks or arrays where Snowflake does not take them. Under RANGE, a collecting function sorts by one rank in place of several keys.',
  occursIn: { window: isLimited },
  change(window, helpers, context) {
    const { name, args, over } = window;
    const [value, setting] = args;
    if (isPercentile(window)) {
      if (!coversPartition(over)) {
        return percentileOfFrame(window, (it) => withOneKey(it, helpers), helpers, context);
      }
      const isMedian = name === 'percentile' && isHalf(setting);
      return isMedian ? window : percentileByPlace(window, over.partitionBy, helpers, 'output');
    }
    const measuresRange = over.frame.unit === 'range' && hasOffset(over.frame);
    if (name === 'nthValue' && value && setting && measuresRange) {
      // nth_value is not among the functions that take offsets under RANGE.
      noteCostOfFrame(window, context);
      const collector = window.ignoreNulls ? 'collect' : 'collectWithNulls';
      const values = windowCall(collector, [value], over, arrayType(value.type));
      return copy(call('element', [values, setting], window.type), { lenient: true });
    }
    return COLLECTING.includes(name) ? withOneKey(window, helpers) : window;
  },
});
