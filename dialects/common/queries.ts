// Whole queries that mappings and passes build or change.
import { copy, item, makeTarget, reference, select } from '#ir/build';
import { copyColumn, type Column } from '#ir/column';
import { itemColumns } from '#ir/inspect';
import type { Derived, Expression, Query, Select, SetOperation, Values } from '#ir/target-tree';
import { replaceColumns } from '#rewrite/blocks/columns';
import type { Span } from '#text';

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

/** Changes each value that a query gives. A star comes apart where one of its columns changes. */
export function mapOutputs(query: Query, change: (value: Expression) => Expression): Query {
  if (query.kind === 'setOperation') {
    return copy(query, { branches: query.branches.map((branch) => mapOutputs(branch, change)) });
  }
  const items = query.items.flatMap((item) => {
    if (item.kind === 'expression') return [{ ...item, expression: change(item.expression) }];
    const values = itemColumns(item).map((column) => [column, change(reference(column))] as const);
    const changed = new Map(values.filter(([, value]) => value.kind !== 'column'));
    const alone: Select = copy(query, { ctes: [], from: undefined, items: [item] });
    return replaceColumns(alone, changed).items;
  });
  return copy(query, { items });
}
