import type { Expression, Select } from '#ir/source-tree';
import { truncatesTime } from '../../analysis/values.js';
import { addFrame } from '../../frame-edits.js';
import type { Rule } from '../../rule.js';
import type { CheckedStatement } from '../../statement.js';

const TOTALS: ReadonlySet<string> = new Set([
  'sum',
  'count',
  'countIf',
  'average',
  'truncatedAverage',
]);

/** The names of times that tell when a row was written, which a table of days has as well. */
const AUDIT_TIME = /^_|load|ingest|insert|process|refresh|updat|modif|etl/i;

export const runningTotalTies: Rule = {
  name: 'running-total-ties',
  group: 'suspicious',
  summary: 'A running total is ordered by a key that several rows share.',
  reason: `The default frame is RANGE, which takes in every row tied with the current one, so
    tied rows all show the total after the last of them. This fires where the query
    shows that ties occur: the rows are single events, and the key is their day or
    another truncated time. The rule implicit-frame reports every default frame.`,
  example: {
    from: 'databricks',
    bad: `SELECT id,
  sum(amount) OVER (PARTITION BY usr ORDER BY CAST(ts AS DATE)) AS total
FROM events`,
    good: `SELECT id,
  sum(amount) OVER (PARTITION BY usr ORDER BY ts, id ROWS UNBOUNDED PRECEDING) AS total
FROM events`,
  },
  *find(statement) {
    for (const { call, written, name, block } of statement.windows) {
      const { frame, orderBy } = call.over;
      if (!TOTALS.has(call.name) || frame.span !== undefined || orderBy.length === 0) continue;
      if (!orderBy.every(({ expression }) => isSharedByRows(expression, block, statement)))
        continue;
      yield {
        span: call.span,
        message: `Rows that tie in this order all get the same ${name}, which counts them all.`,
        help: 'Break the ties and use ROWS, or spell out RANGE if tied rows should share a total.',
        suggestion: addFrame(written, 'ROWS UNBOUNDED PRECEDING', statement.written),
      };
    }
  },
};

/** Whether the key is a coarse time, on rows that come from a table one by one. */
function isSharedByRows(key: Expression, block: Select, statement: CheckedStatement): boolean {
  const { lineage, script } = statement;
  if (block.groupBy !== undefined || block.distinct || block.qualify !== undefined) return false;
  const inner = lineage.queryOf(block.from);
  if (inner !== undefined) return inner.kind === 'select' && isSharedByRows(key, inner, statement);
  if (block.from?.kind !== 'table') return false;
  const origin = lineage.origin(key);
  // A table that holds times as well as days is one of events, and not one of days.
  const hasTimes =
    !script.isView(block.from.name) &&
    block.from.columns.some(
      ({ name, type }) => type.kind === 'timestamp' && !AUDIT_TIME.test(name),
    );
  return (
    truncatesTime(origin) || (origin.kind === 'column' && origin.type.kind === 'date' && hasTimes)
  );
}
