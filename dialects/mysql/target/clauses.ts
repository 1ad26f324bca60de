// What MySQL needs said differently in a query, before its functions are spelt.
import { cast, derived, item, select, star } from '../../../src/ir/build.js';
import { copyColumn } from '../../../src/ir/column.js';
import type { FrameBound, Subquery, WindowCall } from '../../../src/ir/expression.js';
import type { Cte, Derived, Query, Values } from '../../../src/ir/query.js';
import { isQuery, transform, type Node } from '../../../src/ir/traverse.js';
import { NEEDS_QUALIFIER, usedColumns } from '../../../src/rewrite/blocks/columns.js';
import { hasOffset } from '../../../src/rewrite/windows/frames.js';
import { castTo, form, typed, verbatim } from '../../../src/target/native.js';
import { mapOutputs } from '../../common/origins.js';
import { amountOf } from '../../common/plain-values.js';
import { interval } from './time.js';
import { BINARY_COLLATION } from './types.js';

export function adaptClauses(query: Query): Query {
  return transform(query, (node): Node => {
    if (node.kind === 'window') return withMeasurableFrame(node);
    if (isQuery(node)) return withStarsQualified({ ...node, ctes: node.ctes.map(withWideColumns) });
    if (node.kind === 'subquery') return withoutLimitInIn(node);
    return node.kind === 'values' && usedColumns(node).size > 0 ? asUnion(node) : node;
  });
}

/** A bare `*` can only be the first select item. */
function withStarsQualified(query: Query): Query {
  if (query.kind !== 'select') return query;
  const items = query.items.map((each, index) =>
    each.kind === 'star' && index > 0
      ? { ...each, qualifier: each.qualifier ?? NEEDS_QUALIFIER }
      : each,
  );
  return { ...query, items };
}

/** A recursive query's columns are only as wide as its first rows need. */
function withWideColumns(cte: Cte): Cte {
  const { query } = cte;
  const first = cte.recursive && query.kind === 'setOperation' ? query.branches[0] : undefined;
  if (query.kind !== 'setOperation' || first === undefined) return cte;
  const widened = mapOutputs(first, (value) => {
    const { type } = value;
    if (type.kind === 'string')
      return typed(type, form`CAST(${value} AS CHAR(65535)) COLLATE ${verbatim(BINARY_COLLATION)}`);
    return type.kind === 'timestamp' || type.kind === 'decimal' ? castTo(type, value) : value;
  });
  return { ...cte, query: { ...query, branches: query.branches.with(0, widened) } };
}

/** IN takes a LIMIT only in a subquery of its subquery. */
function withoutLimitInIn(subquery: Subquery): Subquery {
  const { test, query } = subquery;
  if (test !== 'in' || (query.limit ?? query.offset) === undefined) return subquery;
  const page = derived(query);
  return { ...subquery, query: select([star(page.columns)], page) };
}

/** MySQL evaluates a VALUES table once, even where it reads the row of an outer query. */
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

/** Only in a frame is an interval more than a number. A bound below an unsigned key would fail. */
function withMeasurableFrame(window: WindowCall): WindowCall {
  const { frame } = window.over;
  if (frame.unit !== 'range' || !hasOffset(frame)) return window;
  const spelt = (bound: FrameBound): FrameBound => {
    if (!('offset' in bound) || bound.offset.type.kind !== 'interval') return bound;
    return { ...bound, offset: typed(bound.offset.type, interval(amountOf(bound.offset))) };
  };
  const orderBy = window.over.orderBy.map((key) => {
    const { type } = key.expression;
    return type.kind === 'integer' ? { ...key, expression: cast(key.expression, type) } : key;
  });
  const measured = { ...frame, start: spelt(frame.start), end: spelt(frame.end) };
  return { ...window, over: { ...window.over, orderBy, frame: measured } };
}
