import { nodePass } from '#common/passes/forms';
import { valuesAsUnion } from '#common/queries';
import { item } from '#ir/build';
import { usedColumns } from '#rewrite/blocks/columns';

export const correlatedValues = nodePass({
  name: 'correlated-values',
  summary:
    'MySQL evaluates a VALUES table once, even where it reads the row of an outer query, so such a table becomes a UNION ALL.',
  occursIn: { values: (values) => usedColumns(values).size > 0 },
  change: (values) =>
    valuesAsUnion(values, (name, value) => ({ ...item(name, value), naming: 'alias' })),
});
