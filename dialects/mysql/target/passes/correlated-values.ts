import { item } from '../../../../src/ir/build.js';
import { usedColumns } from '../../../../src/rewrite/blocks/columns.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { valuesAsUnion } from '../../../common/unions.js';

export const correlatedValues: Pass = {
  name: 'correlated-values',
  summary:
    'MySQL evaluates a VALUES table once, even where it reads the row of an outer query, so such a table becomes a UNION ALL.',
  ...eachNode(
    ['values'],
    (values) => usedColumns(values).size > 0,
    (values) => valuesAsUnion(values, (name, value) => ({ ...item(name, value), naming: 'alias' })),
  ),
};
