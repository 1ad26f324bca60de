// DuckDB computes a repeated part once for all rows, even in a later argument of coalesce.
import { caseWhen, test } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { contains } from '#ir/traverse';
import { fn, typed, type Mapping } from '#target';

function mayFail(node: Expression): boolean {
  if (node.kind === 'cast') return !node.lenient && node.operand.type.kind === 'string';
  return node.kind === 'call' && !node.lenient && ['parseTime', 'makeDate'].includes(node.name);
}

/** A move to UTC may write its time twice, to tell the rounds of a repeated hour apart. */
function repeatsWhatMayFail(value: Expression): boolean {
  return contains(
    value,
    (it) => it.kind === 'call' && it.name === 'toUtc' && contains(it, mayFail),
  );
}

export const coalesce: Mapping<'coalesce'> = (args, { node, sourceZone }) => {
  const firstOf = (values: readonly Expression[]): Expression =>
    (values.length === 1 && values[0]) || typed(node.type, fn('coalesce', ...values));
  const at = node.args.findIndex((it, index) => index > 0 && repeatsWhatMayFail(it));
  if (at < 0 || sourceZone === undefined) return fn('coalesce', ...args);
  const earlier = firstOf(args.slice(0, at));
  return caseWhen(test('isNull', earlier), firstOf(args.slice(at)), earlier);
};
