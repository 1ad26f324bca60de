// Changes to whole queries, for the limits of Snowflake's windows, subqueries and FLATTEN.
import {
  ascending,
  call,
  caseWhen,
  integer,
  reference,
  test,
  text,
  windowCall,
  windowSpec,
} from '../../../src/ir/build.js';
import { newColumn } from '../../../src/ir/column.js';
import type { Expression, FrameBound, Subquery, WindowCall } from '../../../src/ir/expression.js';
import { namedRelations } from '../../../src/ir/outputs.js';
import { exactValue } from '../../../src/ir/properties.js';
import type { Query } from '../../../src/ir/query.js';
import { transform, transformSelects, type Node } from '../../../src/ir/traverse.js';
import { arrayType, BIGINT } from '../../../src/ir/types.js';
import { rewriteClauses, type Helpers } from '../../../src/rewrite/blocks/helpers.js';
import { noteCostOfFrame } from '../../../src/rewrite/windows/frame-values.js';
import { coversPartition, hasOffset } from '../../../src/rewrite/windows/frames.js';
import { percentileByPlace } from '../../../src/rewrite/windows/percentile.js';
import type { RewriteContext } from '../../../src/target/context.js';
import { fn, form, typed } from '../../../src/target/native.js';
import { wholeUnits } from '../../common/syntax.js';
import { checkCorrelation, isCorrelated, withOneRow } from '../../common/warehouse/null-elements.js';
import { byFields, extremeStruct } from '../../common/warehouse/structs.js';
import { withTimeDifferences } from '../../common/warehouse/time.js';
import {
  distinctCountInstead,
  isPercentile,
  percentileOfFrame,
  withOrder,
} from '../../common/warehouse/windows.js';
import { isHalf } from './aggregates.js';
import { asSelects, asValues, withoutLateralRows, withPlainFlattens } from './flatten.js';
import { asMember, withFewerStructs } from './objects.js';

export function prepare(given: Query, context: RewriteContext): Query {
  checkCorrelation(given, context);
  const expanded = transformSelects(withFewerStructs(given, context), (select) =>
    rewriteClauses(withoutLateralRows(select, context), context, (node, helpers) =>
      node.kind === 'window' ? supportedCall(node, helpers, context) : node,
    ),
  );
  const prepared = transform(expanded, (node) => prepareNode(node, context));
  return transform(prepared, (node) => (node.kind === 'field' ? asMember(node, context) : node));
}

function prepareNode(node: Node, context: RewriteContext): Node {
  switch (node.kind) {
    case 'select':
      return withPlainFlattens({ ...node, orderBy: byFields(node.orderBy) }, context);
    case 'unnest':
      return asValues(node);
    case 'values':
      return asSelects(node);
    case 'derived':
      return node.lateral && !isCorrelated(node.query) ? { ...node, lateral: false } : node;
    case 'window':
      return withIntervalsSpelt(
        withOrder({ ...node, over: { ...node.over, orderBy: byFields(node.over.orderBy) } }),
      );
    case 'subquery':
      return withoutCorrelatedFlatten(node, context) ?? withOneRow(node);
    case 'call':
      return distinctCountInstead(node) ?? withTimeDifferences(node);
    case 'aggregate':
      return extremeStruct(node) ?? node;
    default:
      return node;
  }
}

function supportedCall(window: WindowCall, helpers: Helpers, context: RewriteContext): Expression {
  const { name, args, over } = window;
  const [value, setting] = args;
  if (isPercentile(window)) {
    if (!coversPartition(over)) {
      return percentileOfFrame(window, (it) => withOneKey(it, helpers), helpers, context);
    }
    const isMedian = name === 'percentile' && isHalf(setting);
    return isMedian ? window : percentileByPlace(window, over.partitionBy, helpers, 'output');
  }
  if (
    name === 'nthValue' &&
    value &&
    setting &&
    over.frame.unit === 'range' &&
    hasOffset(over.frame)
  ) {
    // nth_value is not among the functions that take offsets under RANGE.
    noteCostOfFrame(window, context);
    const collector = window.ignoreNulls ? 'collect' : 'collectWithNulls';
    const values = windowCall(collector, [value], over, arrayType(value.type));
    return { ...call('element', [values, setting], window.type), lenient: true };
  }
  const collects = ['collect', 'collectWithNulls', 'joinText'].includes(name);
  return collects ? withOneKey(window, helpers) : window;
}

/** Under RANGE, array_agg takes one sort key. The rank has the same order and the same peers. */
function withOneKey(window: WindowCall, helpers: Helpers): WindowCall {
  const { partitionBy, orderBy, frame } = window.over;
  if (frame.unit === 'rows' || orderBy.length <= 1) return window;
  const rank = windowCall('denseRank', [], windowSpec(partitionBy, orderBy), BIGINT);
  const key = ascending(helpers.add('sort_rank', rank, 'ranked'));
  return { ...window, over: windowSpec(partitionBy, [key], frame) };
}

/** A frame is the one place where an interval is not a number. */
function withIntervalsSpelt(window: WindowCall): WindowCall {
  const spell = (bound: FrameBound): FrameBound => {
    if (!('offset' in bound) || bound.offset.type.kind !== 'interval') return bound;
    const length = exactValue(bound.offset);
    if (length === undefined) return bound;
    if (length === 0n) return { kind: 'currentRow' };
    const isMonths = bound.offset.type.unit === 'month';
    const { count, unit } = isMonths ? { count: length, unit: 'month' } : wholeUnits(length);
    return {
      ...bound,
      offset: form`INTERVAL ${text(`${count} ${unit}${count === 1n ? '' : 's'}`)}`,
    };
  };
  const { frame } = window.over;
  const spelled = { ...frame, start: spell(frame.start), end: spell(frame.end) };
  return { ...window, over: { ...window.over, frame: spelled } };
}

/** A subquery cannot flatten a column of the outer row, so array functions stand in for it. */
function withoutCorrelatedFlatten(
  { query, span, type }: Subquery,
  context: RewriteContext,
): Expression | undefined {
  if (query.kind !== 'select' || !isCorrelated(query)) return undefined;
  const { from, items, where } = query;
  if (!namedRelations(from).some(({ kind }) => kind === 'unnest')) return undefined;
  const result = items[0]?.kind === 'expression' ? items[0].expression : undefined;
  const help = 'Join the elements in FROM, or use an aggregate that takes the frame directly.';
  const refuse = (): never => context.refuse(span, 'a subquery over the values of one row', help);
  if (from?.kind !== 'unnest' || result?.kind !== 'aggregate' || where) return refuse();
  const [element] = from.columns;
  const [argument, ...others] = result.args;
  if (argument?.kind !== 'column' || argument.column !== element || others.length > 0) refuse();
  const present = fn('array_compact', from.collection);
  const values = typed(
    from.collection.type,
    result.distinct ? fn('array_distinct', present) : present,
  );
  const count = call('size', [values], BIGINT);
  if (result.name === 'count') return call('coalesce', [count, integer(0)], BIGINT);
  if (element === undefined) return refuse();
  const sumType = result.name === 'average' && type.kind === 'float' ? type : element.type;
  const total = newColumn(context.freshName('total'), result.name === 'sum' ? type : sumType);
  const body = call('add', [reference(total), reference(element)], total.type);
  const merge = { kind: 'lambda', parameters: [total, element], body, type, span } as const;
  const sum = caseWhen(
    test('greater', count, integer(0)),
    call('arrayReduce', [values, integer(0), merge], total.type),
  );
  if (result.name === 'sum') return sum;
  if (result.name === 'average') return call('divide', [sum, count], type);
  return result.name === 'truncatedAverage' ? call('quotient', [sum, count], type) : refuse();
}
