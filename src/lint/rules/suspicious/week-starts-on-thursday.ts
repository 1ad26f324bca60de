import { MICROSECONDS } from '#ir/time';
import type { Rule } from '../../rule.js';

export const weekStartsOnThursday: Rule = {
  name: 'week-starts-on-thursday',
  group: 'suspicious',
  summary: 'A window advances by whole weeks, and has no offset.',
  reason: `Windows are counted from 1 January 1970, which was a Thursday. An offset of 4 days
    starts them on Monday, and one of 3 days on Sunday.`,
  example: {
    from: 'databricks',
    bad: `SELECT window.start, count(*) AS n FROM events
GROUP BY window(ts, '1 week')`,
    good: `SELECT window.start, count(*) AS n FROM events
GROUP BY window(ts, '1 week', '1 week', '4 days')`,
  },
  *find({ timeWindows, source }) {
    for (const { shape, span } of timeWindows) {
      if (shape.kind === 'session' || shape.offset !== 0n) continue;
      const stride = shape.kind === 'hop' ? shape.slide : shape.size;
      if (stride % MICROSECONDS.week !== 0n) continue;
      yield {
        span,
        message: 'These windows start on a Thursday, as 1970 did.',
        help:
          source.time.windows === 'structs'
            ? "For Monday, give the slide and then a start of '4 days'."
            : "For Monday, use a window table with INTERVAL '4' DAY as its last argument.",
      };
    }
  },
};
