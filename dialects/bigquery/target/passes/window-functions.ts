import { Elements } from '#common/elements';
import { windowPass } from '#common/passes/forms';
import { reversedKey } from '#common/trees';
import { isPercentile, percentileOfFrame } from '#common/warehouse/windows';
import { boolean, call, caseWhen, copy, integer, isNotNull, windowCall } from '#ir/build';
import { exactValue, mayBeNull } from '#ir/inspect';
import type { Expression, Frame, WindowCall } from '#ir/target-tree';
import { BOOLEAN } from '#ir/types';
import { describeInName } from '#rewrite/blocks/expressions';
import type { Helpers } from '#rewrite/blocks/helpers';
import { coversPartition } from '#rewrite/windows/frames';
import { op, typed, type RewriteContext } from '#target';
import { inArrayOrder } from '../collections.js';

const EARLIER_ROWS: Frame = {
  unit: 'rows',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'preceding', offset: integer(1) },
};
const LATER_ROWS: Frame = {
  unit: 'rows',
  start: { kind: 'following', offset: integer(1) },
  end: { kind: 'unboundedFollowing' },
};

/** lag and lead have no IGNORE NULLS, and take only a constant as their default. */
function neighbour(window: WindowCall): Expression {
  const { name, over, type } = window;
  const [value, offset = integer(1), fallback] = window.args;
  const n = exactValue(offset);
  if (value === undefined || n === 0n) return value ?? window;
  if (window.ignoreNulls && mayBeNull(value)) {
    const found = copy(nthPresent(window, value, offset), { ignoreNulls: true });
    return fallback === undefined ? found : call('coalesce', [found, fallback], type);
  }
  const plain = copy(window, { ignoreNulls: false });
  const isConstant = (fallback?.kind === 'cast' ? fallback.operand : fallback)?.kind === 'literal';
  const hasValuesType = value.type.kind === type.kind && value.kind !== 'cast';
  if (fallback === undefined || (isConstant && hasValuesType)) return plain;
  const exists = windowCall(name as 'lag' | 'lead', [boolean(true), offset], over, BOOLEAN);
  return caseWhen(exists, copy(plain, { args: [value, offset] }), fallback);
}

function nthPresent(
  { name, over, type }: WindowCall,
  value: Expression,
  n: Expression,
): WindowCall {
  const framed = (frame: Frame): WindowCall['over'] => ({ ...over, frame, name: undefined });
  if (exactValue(n) === 1n) {
    return name === 'lag'
      ? windowCall('last', [value], framed(EARLIER_ROWS), type)
      : windowCall('first', [value], framed(LATER_ROWS), type);
  }
  const orderBy = name === 'lag' ? over.orderBy.map(reversedKey) : over.orderBy;
  return windowCall('nthValue', [value, n], { ...framed(LATER_ROWS), orderBy }, type);
}

/** Over a window, array_agg takes neither IGNORE NULLS nor DISTINCT. */
function collected(window: WindowCall, helpers: Helpers, context: RewriteContext): Expression {
  const [value] = window.args;
  const { type, span } = window;
  if (value === undefined) return window;
  let result: Expression = copy(window, { distinct: false });
  if (mayBeNull(value)) {
    const withNulls = copy(result, { name: 'collectWithNulls' });
    const all = helpers.add(`${describeInName(value)}_in_frame`, withNulls, 'frames');
    const rows = new Elements(all, context.site(call('array', [], type), span));
    const where = isNotNull(rows.element);
    result = typed(type, op('ARRAY', inArrayOrder(rows, rows.element, where)));
  }
  return window.distinct ? call('arrayDistinct', [result], type) : result;
}

function isLimited(window: WindowCall): boolean {
  return ['lag', 'lead', 'collect'].includes(window.name) || isPercentile(window);
}

export const windowFunctions = windowPass({
  name: 'window-functions',
  summary:
    'lag and lead take no IGNORE NULLS and only a constant default, array_agg over a window neither skips NULL nor takes DISTINCT, and a percentile takes no frame. Other window functions and arrays give the same values.',
  occursIn: { window: isLimited },
  // The same values from the functions that BigQuery has.
  change(window, helpers, context) {
    if (window.name === 'lag' || window.name === 'lead') return neighbour(window);
    const collect = (it: WindowCall): Expression => collected(it, helpers, context);
    if (window.name === 'collect') return collect(window);
    const needsArray = isPercentile(window) && !coversPartition(window.over);
    return needsArray ? percentileOfFrame(window, collect, helpers, context) : window;
  },
});
