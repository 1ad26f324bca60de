import { aggregate, copy } from '#ir/build';
import { isCorrelated, readsTable } from './correlation.js';
import { nodePass } from './forms.js';

export const oneRowSubqueries = nodePass({
  name: 'one-row-subqueries',
  summary: 'A correlated scalar subquery must be seen to give one row, so it is aggregated.',
  occursIn: { subquery: ({ test }) => test === 'scalar' },
  // Any row will do: the source fails where there are several.
  change(subquery) {
    const { query } = subquery;
    if (query.kind !== 'select' || query.groupBy) return subquery;
    const [only] = query.items;
    if (only?.kind !== 'expression' || !readsTable(query) || !isCorrelated(query)) return subquery;
    const expression = aggregate('first', [only.expression], only.expression.type);
    const items = [{ ...only, expression }];
    return copy(subquery, {
      query: copy(query, { items, distinct: false, groupBy: [], orderBy: [] }),
    });
  },
});
