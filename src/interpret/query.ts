import { outputColumns } from '#ir/inspect';
import type { Cte, Query, SortKey } from '#ir/source-tree';
import { isQuery, walk } from '#ir/traverse';
import { DiagnosticError } from '#text';
import { freeColumns } from './dependencies.js';
import { Scope, type Environment } from './environment.js';
import { constantOf } from './expression.js';
import { rowsNeeded, rowsRead } from './recursion-limits.js';
import { allRows, Rows, type Result } from './rows.js';
import { selectRows } from './select.js';
import { combineBranches, recurse } from './set-operation.js';
import { rowOrder, sortRows, type RowOrder } from './sort.js';
import { peerRuns, shuffle, type TieBreaker } from './ties.js';

/** `self` is the CTE that the query defines, if any, of which `enough` rows will be read. */
export function runQuery(
  query: Query,
  outside: Environment,
  self?: Cte,
  enough = Infinity,
): Result {
  const environment = withCtes(query.ctes, outside, query);
  if (query.kind === 'select') {
    const { rows, orderBy } = selectRows(query, environment);
    return finish(query, rows, orderBy);
  }
  const result = self?.recursive
    ? recurse(self, query, environment, rowsNeeded(query, enough))
    : combineBranches(query, environment);
  return finish(query, Rows.of(environment, query.columns, result), query.orderBy);
}

/** Runs the CTEs in order, so that a long chain of them needs no deep stack. */
export function withCtes(ctes: readonly Cte[], outside: Environment, reader?: Query): Environment {
  if (ctes.length === 0) return outside;
  const environment = { ...outside, scope: new Scope(outside.scope) };
  for (const [index, cte] of ctes.entries()) {
    try {
      const result = runQuery(
        cte.query,
        environment,
        cte,
        cte.recursive && reader ? rowsRead(cte, reader) : Infinity,
      );
      if ((index + 1) % LONGEST_LAZY_CHAIN === 0) computeAhead(result);
      environment.scope.ctes.set(cte.id, () => result);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      // It counts only if something reads the CTE.
      environment.scope.ctes.set(cte.id, () => {
        throw error;
      });
    }
  }
  return environment;
}

/** Reading a cell recurses through each CTE before it that has not computed its own yet. */
const LONGEST_LAZY_CHAIN = 50;

function computeAhead({ count, vectors }: Result): void {
  for (const vector of vectors) {
    try {
      for (let row = 0; row < count; row++) vector(row);
    } catch (error) {
      // The cell fails again if something does read it.
      if (!(error instanceof DiagnosticError)) throw error;
    }
  }
}

/** ORDER BY, OFFSET and LIMIT. */
function finish(query: Query, unordered: Rows, orderBy: readonly SortKey[]): Result {
  let rows = unordered;
  if (orderBy.length > 0 || query.offset || query.limit) {
    const numbers = allRows(rows.count);
    const order = orderBy.length > 0 ? rowOrder(orderBy, rows) : undefined;
    if (order) sortRows(numbers, order);
    const offset = query.offset ? Number(constantOf(query.offset, rows)) : 0;
    const limit = query.limit ? Number(constantOf(query.limit, rows) ?? Infinity) : Infinity;
    const { ties } = rows.environment.runtime;
    if (ties) breakTiesAtCuts(query, numbers, order, [offset, offset + limit], ties);
    rows = rows.take(numbers.subarray(offset, offset + limit));
  }
  const vectors = outputColumns(query).map((column) => rows.vector(column));
  if (rows.environment.runtime.isEager) computeAll(query, rows, vectors);
  return { count: rows.count, vectors };
}

/** An engine runs a scalar subquery that reads no outer row first, even if there are no rows. */
function computeAll(query: Query, rows: Rows, vectors: Result['vectors']): void {
  for (const vector of vectors) for (let row = 0; row < rows.count; row++) vector(row);
  walk(query, (node) => {
    if (node.kind === 'subquery' && node.test === 'scalar' && freeColumns(node).length === 0)
      constantOf(node, rows);
    return node === query || !isQuery(node);
  });
}

/** Which of its peers a row is matters only where OFFSET or LIMIT cuts between them. */
function breakTiesAtCuts(
  query: Query,
  sorted: Int32Array,
  order: RowOrder | undefined,
  [first, last]: readonly [number, number],
  ties: TieBreaker,
): void {
  const runLengths: number[] = [];
  for (const [start, end] of peerRuns(sorted, order)) {
    const kept = Math.min(end, last) - Math.max(start, first);
    if (kept <= 0) continue;
    if (kept < end - start) shuffle(sorted, [start, end], ties, query);
    runLengths.push(kept);
  }
  ties.sorted(query, runLengths);
}
