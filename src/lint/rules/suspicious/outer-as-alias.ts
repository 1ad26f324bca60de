import type { Rule } from '../../rule.js';

export const outerAsAlias: Rule = {
  name: 'outer-as-alias',
  group: 'suspicious',
  summary: 'OUTER JOIN has no LEFT, RIGHT or FULL, on Databricks.',
  reason: `Spark reads such an OUTER as the alias of the table before it. The join is then an
    inner one, which drops the rows that have no match.`,
  example: {
    from: 'databricks',
    bad: 'SELECT id, region FROM events OUTER JOIN users USING (usr)',
    good: 'SELECT id, region FROM events LEFT OUTER JOIN users USING (usr)',
  },
  *find({ written }) {
    for (const { name } of written.tables().flatMap(({ alias }) => alias ?? [])) {
      if (name.quoted || name.text.toUpperCase() !== 'OUTER') continue;
      if (!written.isFollowedBy(name.span, 'JOIN')) continue;
      yield {
        span: name.span,
        message: 'This OUTER is read as an alias, so the join is an inner join.',
        help: 'Write LEFT, RIGHT or FULL before it.',
      };
    }
  },
};
