import { item, select } from '../../../../src/ir/build.js';
import { copyColumn } from '../../../../src/ir/column.js';
import type { Derived, Query, Values } from '../../../../src/ir/query.js';
import { usedColumns } from '../../../../src/rewrite/blocks/columns.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

function asUnion({ rows, columns, alias, span }: Values): Derived {
  const branches = rows.map((row) =>
    select(
      row.map((value, index) => ({ ...item(columns[index]?.name ?? '', value), naming: 'alias' })),
    ),
  );
  const union: Query = {
    ...{
      kind: 'setOperation',
      operator: 'union',
      all: true,
      branches,
      ctes: [],
      orderBy: [],
      span,
    },
    columns: columns.map((column) => copyColumn(column)),
  };
  const query = branches.length === 1 ? (branches[0] ?? union) : union;
  return { kind: 'derived', query, columns, alias, span };
}

export const correlatedValues: Pass = {
  name: 'correlated-values',
  summary:
    'MySQL evaluates a VALUES table once, even where it reads the row of an outer query, so such a table becomes a UNION ALL.',
  ...eachNode(['values'], (values) => usedColumns(values).size > 0, asUnion),
};
