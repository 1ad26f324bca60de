import { exactValue } from '#ir/inspect';
import { addFrame } from '../../frame-edits.js';
import type { Rule } from '../../rule.js';

const WHOLE_PARTITION = 'ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING';

export const lastValueDefaultFrame: Rule = {
  name: 'last-value-default-frame',
  group: 'suspicious',
  summary: 'last_value or nth_value has the default frame.',
  reason: `The default frame of an ordered window ends at the current row. So last_value gives
    the value of that row or of one tied with it, and nth_value is NULL on the first
    rows. A last_value that ignores NULLs, as Flink's always does, fills gaps forward
    and is not reported.`,
  example: {
    from: 'databricks',
    bad: `SELECT id,
  last_value(amount) OVER (PARTITION BY usr ORDER BY id) AS latest
FROM events`,
    good: `SELECT id,
  last_value(amount) OVER (
    PARTITION BY usr ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING
  ) AS latest
FROM events`,
  },
  *find(statement) {
    for (const { call, written, name } of statement.windows) {
      if (call.over.frame.span !== undefined || call.over.orderBy.length === 0) continue;
      const isLast = call.name === 'last' && !call.ignoreNulls;
      const isNth = call.name === 'nthValue' && exactValue(call.args[1]) !== 1n;
      if (!isLast && !isNth) continue;
      const effect = isLast
        ? 'gives the value of that row or of a tie'
        : 'is NULL on the first rows';
      yield {
        span: call.span,
        message: `The default frame ends at the current row, so ${name} ${effect}.`,
        help: 'Give it the whole partition, or spell out the frame if this is what you mean.',
        suggestion: addFrame(written, WHOLE_PARTITION, statement.written),
      };
    }
  },
};
