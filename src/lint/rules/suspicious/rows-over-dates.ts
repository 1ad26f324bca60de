import { readsFrame } from '#ir/catalogue/index';
import { truncatesTime } from '../../analysis/values.js';
import type { Rule } from '../../rule.js';

export const rowsOverDates: Rule = {
  name: 'rows-over-dates',
  group: 'suspicious',
  optIn: true,
  summary: 'A moving frame counts rows, and is ordered by a date.',
  reason: `ROWS 6 PRECEDING is a week only if every day has exactly one row. Where a day is
    missing, the frame silently reaches further back. The SQL does not show whether your
    data has gaps.`,
  example: {
    from: 'databricks',
    bad: `SELECT d, avg(sum(amount)) OVER (ORDER BY d ROWS 6 PRECEDING) AS weekly
FROM events GROUP BY d`,
    good: `SELECT d, avg(sum(amount)) OVER (ORDER BY d RANGE INTERVAL '6' DAY PRECEDING) AS weekly
FROM events GROUP BY d`,
  },
  *find({ windows, lineage }) {
    for (const { call } of windows) {
      const { frame, orderBy } = call.over;
      const [key, another] = orderBy;
      const isMoving = frame.unit === 'rows' && ('offset' in frame.start || 'offset' in frame.end);
      if (!readsFrame(call.name) || !isMoving || key === undefined || another !== undefined)
        continue;
      const origin = lineage.origin(key.expression);
      if (origin.type.kind !== 'date' && !truncatesTime(origin)) continue;
      yield {
        span: frame.span ?? call.span,
        message: 'This frame counts rows, so it covers more time wherever a date is missing.',
        help: 'Use RANGE with an interval, or join to a calendar first.',
      };
    }
  },
};
