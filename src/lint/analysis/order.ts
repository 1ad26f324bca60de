import { mayBeNull } from '#ir/inspect';
import type { Expression, WindowSpec } from '#ir/source-tree';
import { contains } from '#ir/traverse';
import type { CheckedStatement } from '../statement.js';
import { isConstant, isFunctionOf } from './values.js';

/** Whether all the rows of a partition are certain to tie, as they do with no ORDER BY. */
export function ordersNothing(
  { partitionBy, orderBy }: WindowSpec,
  { lineage, streams }: CheckedStatement,
): boolean {
  // A streaming job reads the clock anew for each row.
  if (streams && orderBy.some(({ expression }) => readsClock(lineage.origin(expression)))) {
    return false;
  }
  // An outer join makes a constant NULL on some rows, and that is an order.
  const namesConstant = (key: Expression): boolean =>
    !mayBeNull(key) && isConstant(lineage.origin(key));
  return orderBy.every(
    ({ expression }) => isFunctionOf(expression, partitionBy) || namesConstant(expression),
  );
}

function readsClock(key: Expression): boolean {
  return contains(key, (node) => node.kind === 'call' && node.name === 'currentTimestamp');
}
