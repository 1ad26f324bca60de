// Overlapping windows multiply rows. Where the aggregates can be merged, aggregating each slide
// (a pane) first multiplies only the panes.
import { aggregate, allOf, copy, item } from '#ir/build';
import type { AggregateName } from '#ir/catalogue/index';
import { newColumn } from '#ir/column';
import { isVolatile } from '#ir/inspect';
import type { Aggregate, Expression, Grouping, Select, TimeWindow } from '#ir/target-tree';
import { mapExpressions } from '#ir/traverse';
import type { RewriteContext } from '#target';
import { NO_SPAN } from '#text';
import { replaceColumns, starsOf } from '../blocks/columns.js';
import { aggregatesIn, expressionsIn } from '../blocks/expressions.js';
import { Step } from '../blocks/step.js';
import { bucketOf, groupsByWindow, hasTime, otherKeys } from './bounds.js';
import { expandFixedWindow, type FixedShape } from './fixed-windows.js';

/** For each aggregate that can be merged, the aggregate that merges it. */
const MERGES = new Map<string, AggregateName>([
  ['count', 'sum'],
  ['countIf', 'sum'],
  ['sum', 'sum'],
  ['min', 'min'],
  ['max', 'max'],
  ['boolAnd', 'boolAnd'],
  ['boolOr', 'boolOr'],
]);

/** Undefined where the block does not lend itself to panes. */
export function aggregatePanesFirst(
  select: Select,
  window: TimeWindow,
  shape: FixedShape,
  context: RewriteContext,
): Select | undefined {
  if (shape.kind === 'tumble') return undefined;
  const pane = shape.kind === 'hop' ? shape.slide : shape.step;
  if (pane >= shape.size || shape.size % pane !== 0n || !canMerge(select, window)) return undefined;

  const step = new Step(context);
  const bucket = bucketOf(window, pane, shape.offset, context);
  const column = newColumn(context.freshName('pane_start'), bucket.type, false);
  const named = { ...item(column.name, bucket), column };
  const time = step.addItem({ ...named, naming: 'alias', span: NO_SPAN });
  const keys = otherKeys(select, window);
  for (const key of keys) if (key.kind === 'key') step.lift(key.expression);

  const merge = (expression: Expression): Expression => {
    const merging = expression.kind === 'aggregate' && MERGES.get(expression.name);
    if (!merging) return step.find(expression) ?? mapExpressions(expression, merge);
    const merged = aggregate(merging, [step.lift(expression)], expression.type);
    return copy(merged, { span: expression.span });
  };
  const outer = mapExpressions(copy(select, { from: undefined, where: undefined }), merge);
  const paneKey: Grouping = { kind: 'key', expression: bucket, writtenAs: 'alias', span: NO_SPAN };
  const input = step.finish('panes', {
    from: window.input,
    where: allOf([select.where, hasTime(window)]),
    groupBy: [paneKey, ...keys],
  });
  if (window.zone !== undefined) context.lineage.include(input);
  const overPanes = copy(window, { input, time });
  return expandFixedWindow(replaceColumns(outer, step.moved), overPanes, shape, context, pane);
}

function canMerge(select: Select, window: TimeWindow): boolean {
  const isMergeable = (call: Aggregate): boolean =>
    MERGES.has(call.name) && call.distinct !== true && !isVolatile(call);
  return (
    groupsByWindow(select, window) &&
    aggregatesIn(select).every(isMergeable) &&
    starsOf(select).length === 0 &&
    !expressionsIn(copy(select, { where: undefined })).some(({ kind }) => kind === 'subquery')
  );
}
