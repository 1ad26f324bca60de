import { item } from '../../../../src/ir/build.js';
import { usedColumns } from '../../../../src/rewrite/blocks/columns.js';
import { nodePass } from '../../../common/passes/forms.js';
import { valuesAsUnion } from '../../../common/queries.js';

export const correlatedValues = nodePass({
  name: 'correlated-values',
  summary:
    'MySQL evaluates a VALUES table once, even where it reads the row of an outer query, so such a table becomes a UNION ALL.',
  occursIn: { values: (values) => usedColumns(values).size > 0 },
  change: (values) =>
    valuesAsUnion(values, (name, value) => ({ ...item(name, value), naming: 'alias' })),
});
