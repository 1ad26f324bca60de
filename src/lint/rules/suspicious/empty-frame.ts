import { readsFrame } from '#ir/catalogue/index';
import type { Frame, FrameBound } from '#ir/source-tree';
import { constantValue, difference, type Exact } from '#lower/constants';
import type * as syntax from '#syntax/tree/index';
import type { Change, Rule } from '../../rule.js';
import type { Written } from '../../written.js';

export const emptyFrame: Rule = {
  name: 'empty-frame',
  group: 'suspicious',
  summary: 'A frame ends before it starts, and the engine accepts it.',
  reason: `No row is ever in such a frame, so the function is always NULL or zero. The short
    form ROWS 1 FOLLOWING is one: it means from the next row back to the current one.`,
  example: {
    from: 'databricks',
    bad: `SELECT id,
  sum(amount) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND 2 PRECEDING) AS s
FROM events`,
    good: `SELECT id,
  sum(amount) OVER (ORDER BY id ROWS BETWEEN 2 PRECEDING AND CURRENT ROW) AS s
FROM events`,
  },
  *find(statement) {
    for (const { call, written } of statement.windows) {
      const { frame } = call.over;
      if (frame.span === undefined || statement.holdsError(frame.span)) continue;
      if (!readsFrame(call.name) || !isEmpty(frame)) continue;
      yield {
        span: frame.span,
        message: 'This frame ends before it starts, so it never holds a row.',
        help: 'Put the earlier bound first, with BETWEEN.',
        suggestion: swapBounds(written.over?.frame, statement.written),
      };
    }
  },
};

function isEmpty({ start, end }: Frame): boolean {
  const units = [start, end].flatMap((bound) =>
    'offset' in bound && bound.offset.type.kind === 'interval' ? [bound.offset.type.unit] : [],
  );
  const [from, to] = [distanceOf(start), distanceOf(end)];
  // Months and days do not compare.
  if (new Set(units).size > 1 || from === undefined || to === undefined) return false;
  return difference(from, to).digits > 0n;
}

/** From the current row. Absent for a bound that is unbounded or not known. */
function distanceOf(bound: FrameBound): Exact | undefined {
  if (!('offset' in bound))
    return bound.kind === 'currentRow' ? { digits: 0n, scale: 0 } : undefined;
  const size = constantValue(bound.offset);
  return size && bound.kind === 'preceding' ? { ...size, digits: -size.digits } : size;
}

function swapBounds(frame: syntax.Frame | undefined, written: Written): Change | undefined {
  if (frame?.end === undefined) return undefined;
  return { title: 'Swap the bounds', edits: written.swap(frame.start.span, frame.end.span) };
}
