import type { Expression } from '#ir/source-tree';
import { isFixed } from '../../analysis/filters.js';
import type { Rule } from '../../rule.js';

export const filterDefeatsLag: Rule = {
  name: 'filter-defeats-lag',
  group: 'suspicious',
  summary: 'WHERE fixes the key that lag or lead is ordered by, or the value that it reads.',
  reason: `WHERE takes effect before window functions. If it keeps one day, lag cannot see the
    day before. If it keeps one status, the previous status is always that one.`,
  example: {
    from: 'databricks',
    bad: `SELECT usr, d, amount - lag(amount) OVER (PARTITION BY usr ORDER BY d) AS change
FROM events WHERE d = DATE '2024-03-10'`,
    good: `SELECT * FROM (
  SELECT usr, d, amount - lag(amount) OVER (PARTITION BY usr ORDER BY d) AS change
  FROM events
) WHERE d = DATE '2024-03-10'`,
  },
  *find({ windows, written, lineage }) {
    for (const { call, name, block } of windows) {
      if (call.name !== 'lag' && call.name !== 'lead') continue;
      const keys = call.over.orderBy.map(({ expression }) => expression);
      const hasOneValue = (value: Expression): boolean => isFixed(value, block, lineage);
      const fixed = keys.every(hasOneValue) ? keys[0] : call.args.slice(0, 1).find(hasOneValue);
      if (fixed === undefined) continue;
      yield {
        span: call.span,
        message: `WHERE keeps one ${written.textOf(fixed.span)}, so ${name} never sees another.`,
        help: 'Filter in an outer query or with QUALIFY, after the window has been computed.',
      };
    }
  },
};
