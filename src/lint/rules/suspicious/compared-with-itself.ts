import { endsAlike } from '#lower/catalog';
import type * as syntax from '#syntax/tree/index';
import type { Rule } from '../../rule.js';

export const comparedWithItself: Rule = {
  name: 'compared-with-itself',
  group: 'suspicious',
  summary: 'A column is compared with itself.',
  reason: `The outcome is then the same for every row that has a value. In a join, this is most
    often a slip for the other table's column, and rows are matched that should not be.`,
  example: {
    from: 'databricks',
    bad: 'SELECT id, region FROM events e JOIN users u ON e.usr = e.usr',
    good: 'SELECT id, region FROM events e JOIN users u ON e.usr = u.usr',
  },
  *find({ written, source }) {
    const pathOf = ({ parts }: syntax.Column): string[] => parts.map(({ text }) => text);
    for (const { left, right, span } of written.all('comparison')) {
      if (left.kind !== 'column' || right.kind !== 'column') continue;
      if (left.parts.length !== right.parts.length) continue;
      if (!endsAlike(pathOf(left), pathOf(right), source.names)) continue;
      yield {
        span,
        message: `Both sides are ${written.textOf(left.span)}, so no two values are compared.`,
        help: 'Name the other column, or write IS NOT NULL if that is what you mean.',
      };
    }
  },
};
