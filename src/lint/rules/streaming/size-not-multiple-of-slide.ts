import { obstacles } from '../../analysis/streaming.js';
import type { Rule } from '../../rule.js';

export const sizeNotMultipleOfSlide: Rule = {
  name: 'size-not-multiple-of-slide',
  group: 'streaming',
  summary: 'A HOP table is aggregated, and its size is no multiple of its slide.',
  reason: `A streaming job adds up each window from slices as long as the slide, so the size
    has to be a whole number of them.`,
  example: {
    from: 'flink',
    bad: `SELECT window_start, window_end, COUNT(*) AS n
FROM TABLE(HOP(TABLE events, DESCRIPTOR(ts), INTERVAL '7' MINUTE, INTERVAL '10' MINUTE))
GROUP BY window_start, window_end`,
    good: `SELECT window_start, window_end, COUNT(*) AS n
FROM TABLE(HOP(TABLE events, DESCRIPTOR(ts), INTERVAL '5' MINUTE, INTERVAL '10' MINUTE))
GROUP BY window_start, window_end`,
  },
  find: obstacles(['uneven-hop'], 'Choose a slide that divides the size. The slide comes first.'),
};
