import { obstacles } from '../../analysis/streaming.js';
import type { Rule } from '../../rule.js';

export const overNotByTime: Rule = {
  name: 'over-not-by-time',
  group: 'streaming',
  summary: 'An OVER window is not ordered by one time attribute, ascending.',
  reason: `A stream can be put in order only by a column that has a watermark, or by processing
    time. Two forms stream with other keys: a top-N, which filters on ROW_NUMBER, and
    RANGE UNBOUNDED PRECEDING over one ascending key. A column of a table that nothing
    declares is taken to have a watermark.`,
  example: {
    from: 'flink',
    bad: `SELECT id,
  SUM(amount) OVER (PARTITION BY usr ORDER BY id ROWS 2 PRECEDING) AS recent
FROM events`,
    good: `SELECT id,
  SUM(amount) OVER (PARTITION BY usr ORDER BY ts ROWS 2 PRECEDING) AS recent
FROM events`,
  },
  find: obstacles(
    ['over-order'],
    'Order by a column that has a watermark, or keep only the first rows of ROW_NUMBER.',
  ),
};
