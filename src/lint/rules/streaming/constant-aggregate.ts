import { AGGREGATE_FUNCTIONS } from '#ir/catalogue/index';
import { isConstant } from '../../analysis/values.js';
import type { Rule } from '../../rule.js';

export const constantAggregate: Rule = {
  name: 'constant-aggregate',
  group: 'streaming',
  optIn: true,
  summary: 'An aggregate over a window is given a constant.',
  reason: `Apache Flink runs it, but some hosted Flink services reject it.`,
  example: {
    from: 'flink',
    bad: `SELECT id,
  SUM(2) OVER (ORDER BY ts) AS points
FROM events`,
    good: `SELECT id,
  2 * COUNT(*) OVER (ORDER BY ts) AS points
FROM events`,
  },
  *find({ windows, streams }) {
    for (const { call, name } of streams ? windows : []) {
      const [value] = call.args;
      if (!(call.name in AGGREGATE_FUNCTIONS) || value === undefined || !isConstant(value))
        continue;
      yield {
        span: call.span,
        message: `${name} aggregates a constant, which some hosted Flinks reject.`,
        help: 'Count the rows with COUNT(*), and multiply.',
      };
    }
  },
};
