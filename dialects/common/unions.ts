import { item, select } from '../../src/ir/build.js';
import { copyColumn, type Column } from '../../src/ir/column.js';
import { makeTarget } from '../../src/ir/nodes.js';
import type { Derived, Query, SetOperation, Values } from '../../src/ir/target-tree.js';
import type { Span } from '../../src/text/span.js';

export function unionAll(
  branches: readonly Query[],
  like: readonly Column[],
  span: Span,
): SetOperation {
  const columns = like.map((column) => copyColumn(column));
  return makeTarget.setOperation({
    operator: 'union',
    all: true,
    branches,
    columns,
    ctes: [],
    orderBy: [],
    span,
  });
}

/** A subquery with one SELECT for each row. `itemFor` makes the select item of each value. */
export function valuesAsUnion({ rows, columns, alias, span }: Values, itemFor = item): Derived {
  const branches = rows.map((row) =>
    select(row.map((value, index) => itemFor(columns[index]?.name ?? '', value))),
  );
  const [only] = branches;
  const query = only && branches.length === 1 ? only : unionAll(branches, columns, span);
  return makeTarget.derived({ query, columns, alias, span });
}
