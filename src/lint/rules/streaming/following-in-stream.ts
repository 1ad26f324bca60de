import { obstacles } from '../../analysis/streaming.js';
import type { Rule } from '../../rule.js';

export const followingInStream: Rule = {
  name: 'following-in-stream',
  group: 'streaming',
  summary: 'An OVER window reads later rows, or does not end at the current row.',
  reason: `A streaming job gives the result for a row when that row arrives. So it has no
    FOLLOWING bound and no LEAD, and every frame ends at the current row.`,
  example: {
    from: 'flink',
    bad: `SELECT id,
  SUM(amount) OVER (ORDER BY ts ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) AS near
FROM events`,
    good: `SELECT id,
  SUM(amount) OVER (ORDER BY ts ROWS BETWEEN 2 PRECEDING AND CURRENT ROW) AS near
FROM events`,
  },
  find: obstacles(
    ['over-frame'],
    'End the frame at CURRENT ROW and look back from the later row, or run in batch mode.',
  ),
};
