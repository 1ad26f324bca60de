// FILTER as a CASE around the arguments, which works because aggregates pass over NULL.
import { caseWhen, copy, integer, test } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import type { RowsCall } from '#target';
import { eachNode, rewriteOf } from '../rewrite.js';

const hasFilter = (node: RowsCall): boolean => node.filter !== undefined;

export const filter = rewriteOf('filter', {
  summary: 'Puts a CASE around the argument.',
  ...eachNode({ aggregate: hasFilter, window: hasFilter }, filterArguments),
});

/** Gives the call back unchanged where a NULL argument would count. */
export function filterArguments(node: RowsCall): Expression {
  const { name, args, filter: condition } = node;
  const picksRow = (name === 'first' || name === 'last') && node.ignoreNulls !== true;
  if (condition === undefined || picksRow || name === 'collectWithNulls') return node;
  const [value = integer(1), ...rest] = args;
  if (name === 'countIf') {
    return copy(node, { filter: undefined, args: [test('and', condition, value)] });
  }
  const filtered =
    name === 'minBy' || name === 'maxBy'
      ? [value, ...rest.map((key) => caseWhen(condition, key))]
      : [caseWhen(condition, value), ...rest];
  return copy(node, { filter: undefined, args: filtered });
}
