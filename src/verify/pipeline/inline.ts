// Puts a query in place of a table, so that one query can stand for several statements.
import { columnIndex } from '#interpret/value';
import { derived, item, make, nullLiteral, reference, select } from '#ir/build';
import type { Column, Expression, NamedRelation, Query, Statement, Table } from '#ir/source-tree';
import { transformStatement } from '#ir/statement-parts';
import { transformKinds } from '#ir/traverse';

/** The mention of a table, with the rows of `rows`, whose columns are found by name. */
export function overRows(table: Table, rows: NamedRelation): NamedRelation {
  const stored = (column: Column): Expression => {
    const own = rows.columns[columnIndex(rows.columns, column.name)];
    return own ? reference(own) : nullLiteral(column.type);
  };
  const valueOf = (column: Column): Expression => {
    const definition = table.computed.find((it) => it.column === column)?.expression;
    if (definition === undefined) return stored(column);
    return transformKinds(definition, {
      column: (read) => {
        if (!table.columns.includes(read.column)) return read;
        return read.column === column ? stored(column) : valueOf(read.column);
      },
    });
  };
  const { columns, alias, span, stream } = table;
  const items = columns.map((column) => item(column.name, valueOf(column)));
  return make.derived({ query: select(items, rows), columns, alias, span, stream });
}

/** Gives the query of a view, over stored tables alone. */
type ViewFinder = (key: string) => Query | undefined;

/** A view is worked out anew wherever it is read, ties and all. */
export function withoutViews(statement: Statement, find: ViewFinder): Statement {
  return transformStatement(statement, (node) =>
    node.kind === 'table' ? opened(node, find) : node,
  );
}

export function queryWithoutViews(query: Query, find: ViewFinder): Query {
  return transformKinds(query, { table: (table) => opened(table, find) });
}

function opened(table: Table, find: ViewFinder): NamedRelation {
  const view = find(table.name.key);
  return view ? overRows(table, derived(view)) : table;
}
