// Window calls and sort keys within BigQuery's limits.
import {
  boolean,
  call,
  caseWhen,
  integer,
  isNotNull,
  item,
  select,
  windowCall,
} from '../../../../src/ir/build.js';
import { readsFrame } from '../../../../src/ir/catalogue/index.js';
import type {
  Aggregate,
  Expression,
  Frame,
  FrameBound,
  SortKey,
  WindowCall,
} from '../../../../src/ir/expression.js';
import { exactValue, mayBeNull } from '../../../../src/ir/properties.js';
import { BOOLEAN, STRING } from '../../../../src/ir/types.js';
import { describeInName, expressionItems } from '../../../../src/rewrite/blocks/expressions.js';
import type { Helpers } from '../../../../src/rewrite/blocks/helpers.js';
import { coversPartition } from '../../../../src/rewrite/windows/frames.js';
import { nullOrder } from '../../../../src/rewrite/windows/sort-keys.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import { castTo, form, typed } from '../../../../src/target/native.js';
import { Elements } from '../../../common/elements.js';
import { times } from '../../../common/trees.js';
import { isPercentile, percentileOfFrame, withOrder } from '../../../common/warehouse/windows.js';
import { byFields, fieldsOf } from '../../../common/warehouse/structs.js';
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

/** The same values from the functions that BigQuery has. */
export function supportedCall(
  window: WindowCall,
  helpers: Helpers,
  context: RewriteContext,
): Expression {
  if (window.name === 'lag' || window.name === 'lead') return neighbour(window);
  const collect = (it: WindowCall): Expression => collected(it, helpers, context);
  if (window.name === 'collect') return collect(window);
  const needsArray = isPercentile(window) && !coversPartition(window.over);
  return needsArray ? percentileOfFrame(window, collect, helpers, context) : window;
}

/** lag and lead have no IGNORE NULLS, and take only a constant as their default. */
function neighbour(window: WindowCall): Expression {
  const { name, over, type } = window;
  const [value, offset = integer(1), fallback] = window.args;
  const n = exactValue(offset);
  if (value === undefined || n === 0n) return value ?? window;
  if (window.ignoreNulls && mayBeNull(value)) {
    const found = { ...nthPresent(window, value, offset), ignoreNulls: true };
    return fallback === undefined ? found : call('coalesce', [found, fallback], type);
  }
  const plain = { ...window, ignoreNulls: false };
  const isConstant = (fallback?.kind === 'cast' ? fallback.operand : fallback)?.kind === 'literal';
  const hasValuesType = value.type.kind === type.kind && value.kind !== 'cast';
  if (fallback === undefined || (isConstant && hasValuesType)) return plain;
  const exists = windowCall(name as 'lag' | 'lead', [boolean(true), offset], over, BOOLEAN);
  return caseWhen(exists, { ...plain, args: [value, offset] }, fallback);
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
  const reversed = (key: SortKey): SortKey => ({
    ...key,
    descending: !key.descending,
    nullsFirst: !key.nullsFirst,
  });
  const orderBy = name === 'lag' ? over.orderBy.map(reversed) : over.orderBy;
  return windowCall('nthValue', [value, n], { ...framed(LATER_ROWS), orderBy }, type);
}

/** Over a window, array_agg takes neither IGNORE NULLS nor DISTINCT. */
function collected(window: WindowCall, helpers: Helpers, context: RewriteContext): Expression {
  const [value] = window.args;
  const { type, span } = window;
  if (value === undefined) return window;
  let result: Expression = { ...window, distinct: false };
  if (mayBeNull(value)) {
    const withNulls = { ...result, name: 'collectWithNulls' } as const;
    const all = helpers.add(`${describeInName(value)}_in_frame`, withNulls, 'frames');
    const rows = new Elements(all, context.site(call('array', [], type), span));
    const where = isNotNull(rows.element);
    result = typed(type, form`ARRAY${inArrayOrder(rows, rows.element, where)}`);
  }
  return window.distinct ? call('arrayDistinct', [result], type) : result;
}

/** A partition's key is no constant and no float. */
function partitionKeys(key: Expression): Expression[] {
  if (key.kind === 'literal') return [];
  return key.type.kind === 'float' ? [castTo(STRING, key)] : [key];
}

/** NULLS LAST and DESC NULLS FIRST are rejected under RANGE, and inside an aggregate. */
export function inDefaultNullOrder(
  node: WindowCall | Aggregate,
  context: RewriteContext,
): Expression {
  const rewritten = nullOrder.apply(select([item('', node)]), context);
  const result = rewritten.kind === 'select' ? expressionItems(rewritten)[0]?.expression : node;
  return result ?? node;
}

/** A power of two scales a float without rounding it. */
const EXACT_FACTORS = Array.from({ length: 11 }, (_, power) => 2 ** power);
const DECIMAL_FACTORS = Array.from({ length: 15 }, (_, power) => 10 ** (power + 1));

/** An offset is a whole number, so a float key is scaled until its offsets are. */
function withWholeOffsets(window: WindowCall, context: RewriteContext): WindowCall {
  const { frame, orderBy } = window.over;
  const lengthOf = (bound: FrameBound): number | undefined => {
    const value = 'offset' in bound && bound.offset.kind === 'literal' && bound.offset.value;
    return typeof value === 'number' ? value : undefined;
  };
  const lengths = [frame.start, frame.end].flatMap((bound) => lengthOf(bound) ?? []);
  if (lengths.length === 0) return window;
  const site = context.site(window, window.span);
  const makesWhole = (by: number): boolean => lengths.every((it) => Number.isSafeInteger(it * by));
  const factor =
    [...EXACT_FACTORS, ...DECIMAL_FACTORS].find(makesWhole) ?? site.refuse('this RANGE offset');
  if (!EXACT_FACTORS.includes(factor)) {
    site.warn(
      'assumed-float-frame',
      'Assumed that no key lies within rounding error of an edge of the frame: BigQuery takes whole offsets alone, so the key is scaled.',
      'Cast the key to a DECIMAL, which scales exactly.',
    );
  }
  const scaled = (bound: FrameBound): FrameBound =>
    'offset' in bound ? { ...bound, offset: integer((lengthOf(bound) ?? 0) * factor) } : bound;
  const keys = orderBy.map((key) => ({
    ...key,
    expression: times(key.expression, BigInt(factor)),
  }));
  const whole = { ...frame, start: scaled(frame.start), end: scaled(frame.end) };
  return { ...window, over: { ...window.over, orderBy: keys, frame: whole } };
}

const RANKS: readonly string[] = ['rowNumber', 'rank', 'denseRank'];

export function supportedWindow(given: WindowCall, context: RewriteContext): Expression {
  const partitionBy = given.over.partitionBy.flatMap(fieldsOf).flatMap(partitionKeys);
  const over = { ...given.over, partitionBy, orderBy: byFields(given.over.orderBy) };
  const window = withOrder({ ...given, over });
  const { name } = window;
  const takesNullOrder = RANKS.includes(name) || (readsFrame(name) && over.frame.unit === 'rows');
  if (takesNullOrder) return window;
  return inDefaultNullOrder(withWholeOffsets(window, context), context);
}
