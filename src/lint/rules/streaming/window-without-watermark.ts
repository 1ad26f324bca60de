import { obstacles } from '../../analysis/streaming.js';
import type { Rule } from '../../rule.js';

export const windowWithoutWatermark: Rule = {
  name: 'window-without-watermark',
  group: 'streaming',
  summary: 'A time window is over a column that has no watermark.',
  reason: `The watermark tells a streaming job when a window is complete. Only the column that
    WATERMARK FOR names has one, and it loses it in a regular join or an aggregate. A
    column of a table that nothing declares is taken to have one.`,
  example: {
    from: 'flink',
    bad: `SELECT TUMBLE_START(midnight, INTERVAL '1' HOUR) AS starts, COUNT(*) AS n
FROM (SELECT CAST(d AS TIMESTAMP(3)) AS midnight FROM events)
GROUP BY TUMBLE(midnight, INTERVAL '1' HOUR)`,
    good: `SELECT TUMBLE_START(ts, INTERVAL '1' HOUR) AS starts, COUNT(*) AS n
FROM events
GROUP BY TUMBLE(ts, INTERVAL '1' HOUR)`,
  },
  find: obstacles(
    ['window-time'],
    'Declare WATERMARK FOR the column in its table, and pass it on unchanged.',
  ),
};
