import { readsFrame } from '#ir/catalogue/index';
import type { WindowCall } from '#ir/source-tree';
import { ordersNothing } from '../../analysis/order.js';
import { isFunctionOf } from '../../analysis/values.js';
import type { Rule } from '../../rule.js';

const PICKS_BY_POSITION: ReadonlySet<string> = new Set(['first', 'last', 'nthValue']);

export const arbitraryOrder: Rule = {
  name: 'arbitrary-order',
  group: 'suspicious',
  summary: 'A window goes by the position of rows that it does not put in order.',
  reason: `A ROWS frame, lag, lead and first_value depend on the order of the rows. With no ORDER
    BY, or one that is a constant or a partition key, that is whichever order the engine
    meets them in, which can change between runs.`,
  example: {
    from: 'databricks',
    bad: `SELECT id,
  sum(amount) OVER (PARTITION BY usr ROWS UNBOUNDED PRECEDING) AS total
FROM events`,
    good: `SELECT id,
  sum(amount) OVER (PARTITION BY usr ORDER BY ts, id ROWS UNBOUNDED PRECEDING) AS total
FROM events`,
  },
  *find(statement) {
    const { windows, written } = statement;
    for (const { call, name } of windows) {
      const { over } = call;
      if (!goesByPosition(call) || written.holdsTemplate(over.span)) continue;
      if (!ordersNothing(over, statement)) continue;
      const cause =
        over.orderBy.length === 0
          ? 'This window has no ORDER BY'
          : 'All rows of a partition tie in this order';
      yield {
        span: call.span,
        message: `${cause}, so ${name} takes the rows in any order.`,
        help: 'Order by what puts the rows of a partition in sequence, such as their time.',
      };
    }
  },
};

function goesByPosition({ name, args, over }: WindowCall): boolean {
  const { unit, start, end } = over.frame;
  const isWhole = start.kind === 'unboundedPreceding' && end.kind === 'unboundedFollowing';
  const isOneRow = start.kind === 'currentRow' && end.kind === 'currentRow';
  if (readsFrame(name) && unit === 'rows' && !isWhole && !isOneRow) return true;
  if (name === 'lag' || name === 'lead') return true;
  // With no ORDER BY, first_value is the usual way to ask for any value.
  const isAlike = args.every((value) => isFunctionOf(value, over.partitionBy));
  return PICKS_BY_POSITION.has(name) && over.orderBy.length > 0 && !isAlike;
}
