// Tumbling windows are buckets. Hopping and cumulating ones join each row to a short series.
import { allOf, call, conjuncts, copy, integer, item, reference, test, unnest } from '#ir/build';
import { newColumn, type Column } from '#ir/column';
import { sizeOf } from '#ir/facts';
import { windowColumns } from '#ir/inspect';
import type {
  Expression,
  Relation,
  Select,
  TimeWindow,
  Unnest,
  WindowShape,
} from '#ir/target-tree';
import { MICROSECONDS, type FixedUnit } from '#ir/time';
import { later } from '#ir/time-shifts';
import { nodesOf } from '#ir/traverse';
import { arrayType } from '#ir/types';
import type { RewriteContext } from '#target';
import { reads, replaceColumns, usedColumns } from '../blocks/columns.js';
import { expressionItems } from '../blocks/expressions.js';
import { crossJoin, replaceNode, withLaterWhere, wrapInput } from '../blocks/wrap.js';
import { boundName, boundsOf, bucketOf, hasTime, isKeyOn } from './bounds.js';

export type FixedShape = Exclude<WindowShape, { kind: 'session' }>;

interface Expansion {
  readonly from: Relation;
  readonly bounds: Map<Column, Expression>;
  readonly condition?: Expression;
}

/** A start that is longer than this is computed once, in a step of its own. */
const LONGEST_REPEATED_START = 5;

/** `aligned` is a length that the time is known to be a bucket's start of. */
export function expandFixedWindow(
  select: Select,
  window: TimeWindow,
  shape: FixedShape,
  context: RewriteContext,
  aligned?: bigint,
): Select {
  const bucket = (size: bigint): Expression =>
    size === aligned ? window.time : bucketOf(window, size, shape.offset, context);
  const { from, bounds, condition } = expansionOf(window, shape, bucket, context);
  const block = copy(withoutImpliedKeys(select, window, shape), { from });
  const conditions = [...conjuncts(select.where), hasTime(window), condition];
  const start = bounds.get(window.start);
  const used = usedColumns(copy(select, { from: undefined }));
  const repeats = select.groupBy !== undefined || used.has(window.end) || condition !== undefined;
  const isLong = start !== undefined && sizeOf(start) > LONGEST_REPEATED_START;
  const movesTime = window.zone !== undefined && aligned === undefined;
  const needsStep = movesTime
    ? condition !== undefined || repeatsStart(block, window)
    : repeats && isLong;
  if (start === undefined || !needsStep) {
    return replaceColumns(copy(block, { where: allOf(conditions) }), bounds);
  }
  const column = newColumn(boundName(window, 'start', context), window.start.type, false);
  const inTermsOfStart = (it: Expression): Expression => replaceNode(it, start, reference(column));
  const isLate = (it: Expression | undefined): boolean =>
    it === condition || reads(it, windowColumns(window));
  const outer = replaceColumns(
    copy(block, {
      where: allOf(conditions.filter((it) => !isLate(it))),
      laterWhere: allOf(conditions.filter(isLate).map((it) => it && inTermsOfStart(it))),
    }),
    new Map([...bounds].map(([bound, value]) => [bound, inTermsOfStart(value)])),
  );
  const items = [{ ...item(column.name, start), column }];
  const stepped = wrapInput(outer, { name: 'windowed', items }, context);
  // A move back to UTC is shorter where the start is known to be a midnight.
  if (window.zone !== undefined && stepped.from) context.lineage.include(stepped.from);
  return withLaterWhere(stepped);
}

/** Whether the block would spell the start out twice. GROUP BY can name an item that is just that. */
function repeatsStart(block: Select, window: TimeWindow): boolean {
  const bounds = windowColumns(window);
  const uses = nodesOf(copy(block, { from: undefined }), 'column').filter(({ column }) =>
    bounds.includes(column),
  );
  const isNamedKey =
    block.groupBy?.some((key) => isKeyOn(key, [window.start])) === true &&
    expressionItems(block).some(
      ({ expression }) => expression.kind === 'column' && expression.column === window.start,
    );
  return uses.length > (isNamedKey ? 2 : 1);
}

function expansionOf(
  window: TimeWindow,
  shape: FixedShape,
  bucket: (size: bigint) => Expression,
  context: RewriteContext,
): Expansion {
  const { size } = shape;
  const slide = shape.kind === 'tumble' ? size : shape.kind === 'hop' ? shape.slide : shape.step;
  const count = (size + slide - 1n) / slide;
  if (shape.kind === 'cumulate' && count > 1n) {
    const steps = series('steps', 'length', slide, size, slide, context);
    const start = bucket(size);
    const end = steps.after(start);
    return {
      from: crossJoin(window.input, steps.relation),
      bounds: boundsOf(window, start, end),
      condition: test('less', window.time, end),
    };
  }
  const hops = count > 1n && series('hops', 'shift', (1n - count) * slide, 0n, slide, context);
  const start = hops ? hops.after(bucket(slide)) : bucket(slide);
  return {
    from: hops ? crossJoin(window.input, hops.relation) : window.input,
    bounds: boundsOf(window, start, later(start, size)),
    // Where the slide does not divide the size, the earliest window may end before the row.
    condition: size % slide === 0n ? undefined : test('less', window.time, later(start, size)),
  };
}

const SERIES_UNITS: readonly FixedUnit[] = ['day', 'hour', 'minute', 'second', 'millisecond'];

/** A table of lengths of time, counted in the largest unit that fits. */
function series(
  alias: string,
  noun: string,
  first: bigint,
  last: bigint,
  step: bigint,
  context: RewriteContext,
): { relation: Unnest; after: (time: Expression) => Expression } {
  const field = SERIES_UNITS.find((unit) => step % MICROSECONDS[unit] === 0n) ?? 'microsecond';
  const args = [first, last, step].map((length) => integer(length / MICROSECONDS[field]));
  const { type } = integer((last - first + step) / MICROSECONDS[field]);
  const column = newColumn(context.freshName(`${noun}_${field}s`), type, false);
  return {
    relation: unnest(call('sequence', args, arrayType(type)), column, context.freshName(alias)),
    after: (time) => copy(call('addUnits', [time, reference(column)], time.type), { field }),
  };
}

/** A window's start decides its end, so GROUP BY needs only the start. */
function withoutImpliedKeys(select: Select, window: TimeWindow, shape: FixedShape): Select {
  const [start, ...implied] = windowColumns(window);
  const hasStart = start && select.groupBy?.some((element) => isKeyOn(element, [start]));
  const groupBy = select.groupBy
    ?.filter((element) => !(hasStart && shape.kind !== 'cumulate' && isKeyOn(element, implied)))
    .map((element) =>
      element.kind === 'key' && isKeyOn(element, windowColumns(window))
        ? { ...element, writtenAs: element.writtenAs ?? ('alias' as const) }
        : element,
    );
  return copy(select, { groupBy });
}
