import { readsFrame } from '#ir/catalogue/index';
import { removeFrame } from '../../frame-edits.js';
import type { Rule } from '../../rule.js';

export const redundantFrame: Rule = {
  name: 'redundant-frame',
  group: 'style',
  optIn: true,
  fixable: true,
  summary: 'A frame says nothing.',
  reason: `A ranking function pays no heed to its frame, and a window with no ORDER BY is the
    whole partition already. A reader who sees a frame looks for its effect.`,
  example: {
    from: 'databricks',
    bad: 'SELECT id, rank() OVER (ORDER BY id ROWS UNBOUNDED PRECEDING) AS r FROM events',
    good: 'SELECT id, rank() OVER (ORDER BY id) AS r FROM events',
  },
  *find(statement) {
    for (const { call, written, name } of statement.windows) {
      const { frame, orderBy } = call.over;
      if (written.over?.frame === undefined || call.name === 'verbatim') continue;
      const isWhole =
        frame.start.kind === 'unboundedPreceding' && frame.end.kind === 'unboundedFollowing';
      if (readsFrame(call.name) && !(isWhole && orderBy.length === 0)) continue;
      yield {
        span: written.over.frame.span,
        message: `${name} gives the same without this frame.`,
        fix: removeFrame(written, statement.written),
      };
    }
  },
};
