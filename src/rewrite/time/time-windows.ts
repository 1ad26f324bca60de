// Time windows as plain SQL: buckets, a join with a series, or gaps and islands.
import { exposedName, namedRelations, timeWindowsIn } from '#ir/inspect';
import type { Select, TimeWindow, WindowShape } from '#ir/target-tree';
import type { RewriteContext } from '#target';
import { wrapRelation } from '../blocks/wrap.js';
import { eachBlock, rewriteOf, type Rewrite } from '../rewrite.js';
import { expandFixedWindow } from './fixed-windows.js';
import { aggregatePanesFirst } from './panes.js';
import { expandSession } from './sessions.js';

function rewriteFor(kind: WindowShape['kind'], summary: string): Rewrite {
  return rewriteOf(kind, {
    summary,
    occursIn: { timeWindow: ({ shape, tableFunction }) => shape.kind === kind && !tableFunction },
    apply: eachBlock((select, context) => expandAll(select, kind, context)),
  });
}

export const TIME_WINDOW_REWRITES: readonly Rewrite[] = [
  rewriteFor(
    'session',
    'Marks each row that follows a gap, and numbers the sessions by a running sum of the marks.',
  ),
  rewriteFor(
    'cumulate',
    'Joins each row, or each step where the aggregates can be merged, to a short series of ends.',
  ),
  rewriteFor(
    'hop',
    'Joins each row, or each slide where the aggregates can be merged, to a short series of starts.',
  ),
  rewriteFor('tumble', "Rounds each row's time down to the start of its window."),
];

function expandAll(select: Select, kind: WindowShape['kind'], context: RewriteContext): Select {
  const window = timeWindowsIn(select.from).find(
    (it) => it.shape.kind === kind && !it.tableFunction,
  );
  if (window === undefined) return select;
  if (window === select.from)
    return expandAll(expandWindow(select, window, context), kind, context);
  const [input] = namedRelations(window);
  const alias = input === undefined ? undefined : exposedName(input);
  const finish = (inner: Select): Select => expandWindow(inner, window, context);
  const isolated = wrapRelation(select, window, { name: 'windowed', alias, finish }, context);
  return expandAll(isolated, kind, context);
}

/** Expands the time window that is the whole of a block's FROM. */
export function expandWindow(select: Select, window: TimeWindow, context: RewriteContext): Select {
  const { shape } = window;
  const native = context.target.nativeTimeWindow?.(select, window, context);
  if (native !== undefined) return native;
  context.options.observer?.expanded?.(window);
  if (shape.kind === 'session') return expandSession(select, window, shape, context);
  return (
    aggregatePanesFirst(select, window, shape, context) ??
    expandFixedWindow(select, window, shape, context)
  );
}
