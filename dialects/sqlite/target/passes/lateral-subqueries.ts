import { blockPass } from '#common/passes/forms';
import { scalarSubquery } from '#common/trees';
import { call, copy, integer, makeTarget, reference } from '#ir/build';
import { newColumn, type Column } from '#ir/column';
import { containsAggregate, containsWindow, namedRelations } from '#ir/inspect';
import type { Derived, Expression, Query, Select, SelectItem, Unnest } from '#ir/target-tree';
import { arrayType, INT } from '#ir/types';
import { replaceColumns, usedColumns } from '#rewrite/blocks/columns';
import { expressionItems } from '#rewrite/blocks/expressions';
import { replaceNode } from '#rewrite/blocks/wrap';
import type { RewriteContext } from '#target';

function withoutLateral(select: Select, context: RewriteContext): Select {
  const lateral = namedRelations(select.from).find((it) => it.kind === 'derived' && it.lateral);
  if (lateral?.kind !== 'derived') return select;
  return withoutLateral(replaceLateral(select, lateral, context), context);
}

function replaceLateral(select: Select, lateral: Derived, context: RewriteContext): Select {
  const outer = new Set(namedRelations(select.from).flatMap(({ columns }) => columns));
  const isOuter = (column: Column): boolean =>
    (column.within ?? [column]).some((it) => outer.has(it));
  if (![...usedColumns(lateral.query)].some(isOuter)) {
    return replaceNode(select, lateral, copy(lateral, { lateral: false }));
  }
  const help = 'Join it on the columns that it reads, and rank its rows to take the first few.';
  const rows =
    listedRows(lateral.query) ?? context.refuse(lateral.span, 'a lateral subquery', help);
  // Each row of the list has a number, and each column picks its value by that.
  const number = newColumn(context.freshName('row_index'), INT, false);
  const numbers: Unnest = makeTarget.unnest({
    collection: call('sequence', [integer(1), integer(rows.length), integer(1)], arrayType(INT)),
    alias: lateral.alias,
    columns: [number],
    span: lateral.span,
  });
  const values = lateral.columns.map((column, index): [Column, Expression] => {
    const arms = rows.flatMap((row, n) =>
      row[index] ? { when: integer(n + 1), then: row[index] } : [],
    );
    return [
      column,
      makeTarget.case({ operand: reference(number), arms, type: column.type, span: lateral.span }),
    ];
  });
  return replaceColumns(replaceNode(select, lateral, numbers), new Map(values));
}

/** The rows of a query that has a fixed number of them, as `stack` and `inline` do. */
function listedRows(query: Query): (readonly Expression[])[] | undefined {
  if (query.ctes.length > 0 || (query.limit ?? query.offset)) return undefined;
  if (query.kind === 'setOperation') {
    const lists = query.branches.map(listedRows);
    const isListed = query.operator === 'union' && query.all && !lists.includes(undefined);
    return isListed ? lists.flatMap((rows) => rows ?? []) : undefined;
  }
  const { from, items, where, groupBy, distinct } = query;
  if (groupBy?.length === 0 && !query.having) {
    // It gives one row, each value of which a subquery can give.
    const values = expressionItems(query);
    if (!values.every((it) => containsAggregate(it.expression))) return undefined;
    const alone = (item: SelectItem): Select => copy(query, { items: [item], orderBy: [] });
    return [values.map((it) => scalarSubquery(alone(it), it.column.type, it.span))];
  }
  if (where ?? groupBy ?? distinct) return undefined;
  if (from !== undefined && from.kind !== 'values') return undefined;
  const row = items.flatMap((it) =>
    it.kind === 'star' ? it.columns.map((column) => reference(column)) : it.expression,
  );
  if (row.some(containsWindow)) return undefined;
  if (from === undefined) return [row];
  return from.rows.map((values) => {
    const given = new Map(
      from.columns.map((column, index) => [column, values[index] as Expression]),
    );
    return row.map((it) => replaceColumns(it, given));
  });
}

export const lateralSubqueries = blockPass({
  name: 'lateral-subqueries',
  summary:
    'SQLite has no LATERAL. A lateral subquery with a fixed number of rows becomes a table function, and any other that reads the row to its left is refused.',
  occursIn: { derived: ({ lateral }) => lateral === true },
  change: withoutLateral,
});
