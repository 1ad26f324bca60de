import { obstacles } from '../../analysis/streaming.js';
import type { Rule } from '../../rule.js';

export const unstreamableQuery: Rule = {
  name: 'unstreamable-query',
  group: 'streaming',
  optIn: true,
  summary: 'Something else keeps a query from streaming.',
  reason: `This gathers the other limits of the streaming planner, such as a sort of the whole
    result, or a window over rows that may still change. The planner can sometimes get
    around them, so the rule may fire on a job that runs.`,
  example: {
    from: 'flink',
    bad: 'SELECT id, amount FROM events ORDER BY amount',
    good: 'SELECT id, amount FROM events ORDER BY amount LIMIT 10',
  },
  find: obstacles(
    ['sort', 'updating-input', 'unmergeable-aggregate', 'mixed-times'],
    'Rework the query, or run it in batch mode.',
  ),
};
