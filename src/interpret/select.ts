import { conjuncts } from '#ir/build';
import { outputColumns } from '#ir/inspect';
import type { Select, SortKey } from '#ir/source-tree';
import { freeColumns } from './dependencies.js';
import { perNode, type Environment } from './environment.js';
import { filtered, vectorOf } from './expression.js';
import { groupedRows } from './group-by.js';
import { distinctRows } from './groups.js';
import { indexRight, probeLeft, splitAround, type SplitCondition } from './matching.js';
import { orderingsOf } from './over/ordering.js';
import { windowVector } from './over/window-call.js';
import { planOf } from './plan.js';
import { relationRows } from './relation.js';
import { once, Rows } from './rows.js';

/** Runs a block up to its ORDER BY, and gives that clause's keys as they read these rows. */
export function selectRows(
  select: Select,
  environment: Environment,
): { rows: Rows; orderBy: readonly SortKey[] } {
  const plan = planOf(select);
  let rows = inputRows(select, environment);
  if (select.groupBy !== undefined) rows = groupedRows(plan, rows, select.span);

  const projected = filtered(rows, conjuncts(plan.having)).extend();
  const orderingFor = orderingsOf(projected);
  for (const { expression, column } of plan.windows) {
    const vector = once(() => windowVector(expression, orderingFor(expression.over), projected));
    projected.define(column, (row) => vector()(row));
  }
  for (const item of plan.items) {
    if (item.kind !== 'star') projected.define(item.column, vectorOf(item.expression, projected));
  }

  rows = filtered(projected, conjuncts(plan.qualify));
  if (select.distinct) {
    const vectors = outputColumns(select).map((column) => rows.vector(column));
    rows = rows.take(distinctRows({ count: rows.count, vectors }));
  }
  return { rows, orderBy: plan.orderBy };
}

/** Where only WHERE reads the enclosing row: that clause, with the enclosing row on the left. */
const correlationOf = perNode(({ from, where }: Select): SplitCondition | undefined => {
  if (from === undefined || freeColumns(from).length > 0) return undefined;
  return splitAround(from, conjuncts(where));
});

/** FROM and WHERE. A correlated subquery reads its FROM once, and looks each outer row up in it. */
function inputRows(select: Select, environment: Environment): Rows {
  const correlation = environment.outer && correlationOf(select);
  if (correlation === undefined) {
    return relationRows(select.from, conjuncts(select.where), environment);
  }
  const { all, index } = environment.scope.once(correlation, () => {
    const all = relationRows(select.from, correlation.rightOnly, environment);
    return { all, index: indexRight({ ...correlation, rightOnly: [] }, all) };
  });
  const matches = probeLeft(correlation, new Rows(environment, 1), index)(0);
  return filtered(all.extend(environment).take(matches), correlation.rest);
}
