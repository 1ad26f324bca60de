// Window calls as the cloud warehouses take them.
import { boolean, call, caseWhen, copy, integer, test, windowSpec } from '#ir/build';
import type { Expression, WindowCall } from '#ir/target-tree';
import { arrayType, BIGINT, DOUBLE } from '#ir/types';
import { describeInName } from '#rewrite/blocks/expressions';
import type { Helpers } from '#rewrite/blocks/helpers';
import { noteCostOfFrame } from '#rewrite/windows/frame-values';
import { coversPartition } from '#rewrite/windows/frames';
import type { AggregateMapping, RewriteContext, RowsCall } from '#target';
import { asFloat, overSameRows } from '../trees.js';

/** The same call over a window with no order and no frame, where that means the same. */
export function overBarePartition(node: RowsCall): RowsCall | undefined {
  if (node.kind === 'aggregate') return node;
  if (!coversPartition(node.over)) return undefined;
  const over = windowSpec(node.over.partitionBy);
  return copy(node, { over: { ...over, frame: { ...over.frame, omitted: true } } });
}

/** `min` and `max` do the work of AND and OR, and take any frame. */
export function booleanAggregate(
  grouped: string,
  framed: 'min' | 'max',
): AggregateMapping<'boolAnd'> {
  return (args, { node }) => overSameRows(node, node.kind === 'window' ? framed : grouped, args);
}

/** A percentile of each frame, read from the sorted array of its values. */
export function percentileOfFrame(
  window: WindowCall,
  collect: (collected: WindowCall) => Expression,
  helpers: Helpers,
  context: RewriteContext,
): Expression {
  const [value, fraction] = window.args;
  if (value === undefined || fraction === undefined) return window;
  noteCostOfFrame(window, context);
  const type = arrayType(value.type);
  const values = collect(copy(window, { name: 'collect', args: [value], type }));
  const inOrder = call('arraySort', [values, boolean(false), boolean(true)], type);
  const sorted = helpers.add(`${describeInName(value)}_sorted`, inOrder, 'sorted');
  const size = call('size', [sorted], BIGINT);
  const at = (position: Expression): Expression => call('element', [sorted, position], value.type);
  const whole = (name: 'floor' | 'ceil', it: Expression): Expression => call(name, [it], BIGINT);
  const hasValues = test('greater', size, integer(0));
  if (window.name === 'discretePercentile') {
    const reached = whole('ceil', call('multiply', [fraction, size], DOUBLE));
    return caseWhen(hasValues, at(call('strictGreatest', [reached, integer(1)], BIGINT)));
  }
  const steps = call('multiply', [fraction, call('subtract', [size, integer(1)], BIGINT)], DOUBLE);
  const fromOne = call('add', [steps, integer(1)], DOUBLE);
  const place = helpers.add(`${describeInName(value)}_place`, fromOne, 'placed');
  const low = asFloat(at(whole('floor', place)));
  const rise = call('subtract', [at(whole('ceil', place)), low], DOUBLE);
  const share = call('subtract', [place, call('floor', [place], DOUBLE)], DOUBLE);
  return caseWhen(hasValues, call('add', [low, call('multiply', [share, rise], DOUBLE)], DOUBLE));
}

export function isPercentile({ name }: WindowCall): boolean {
  return name === 'percentile' || name === 'discretePercentile';
}
