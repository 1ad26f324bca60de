import { obstacles } from '../../analysis/streaming.js';
import type { Rule } from '../../rule.js';

export const differentOverWindows: Rule = {
  name: 'different-over-windows',
  group: 'streaming',
  summary: 'One SELECT has OVER windows that differ.',
  reason: `In a streaming job, all the window functions of a SELECT have to share their
    partition, order and frame.`,
  example: {
    from: 'flink',
    bad: `SELECT id,
  SUM(amount) OVER (PARTITION BY usr ORDER BY ts) AS own,
  SUM(amount) OVER (ORDER BY ts) AS overall
FROM events`,
    good: `SELECT id, own, SUM(amount) OVER (ORDER BY ts) AS overall FROM (
  SELECT *, SUM(amount) OVER (PARTITION BY usr ORDER BY ts) AS own FROM events
)`,
  },
  find: obstacles(['over-windows'], 'Compute each window in a subquery of its own.'),
};
