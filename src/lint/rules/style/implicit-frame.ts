import { readsFrame } from '#ir/catalogue/index';
import { addFrame } from '../../frame-edits.js';
import type { Rule } from '../../rule.js';

const DEFAULT_FRAME = 'RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW';

export const implicitFrame: Rule = {
  name: 'implicit-frame',
  group: 'style',
  optIn: true,
  fixable: true,
  summary: 'An ordered aggregate leaves its frame to the default.',
  reason: `Adding ORDER BY to a window silently changes its frame from the whole partition to
    the rows so far, ties included. Spelling that out lets a reader see it.`,
  example: {
    from: 'databricks',
    bad: `SELECT id, sum(amount) OVER (
  ORDER BY id
) AS total FROM events`,
    good: `SELECT id, sum(amount) OVER (
  ORDER BY id
  RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW
) AS total FROM events`,
  },
  *find(statement) {
    for (const { call, written, name } of statement.windows) {
      if (call.over.frame.span !== undefined || call.over.orderBy.length === 0) continue;
      if (call.name === 'verbatim' || !readsFrame(call.name)) continue;
      yield {
        span: call.span,
        message: `${name} has the default frame, which ends at the current row and its ties.`,
        help: 'Spell out the frame.',
        fix: addFrame(written, DEFAULT_FRAME, statement.written),
      };
    }
  },
};
