// DuckDB computes a repeated part once for all rows, even in a later argument of coalesce.
import { nodePass } from '#common/passes/forms';
import { caseWhen, copy, test } from '#ir/build';
import { failsIfMalformed } from '#ir/failures';
import type { Call, Expression } from '#ir/target-tree';
import { contains } from '#ir/traverse';

/** A move to UTC may write its time twice, to tell the rounds of a repeated hour apart. */
function repeatsWhatMayFail(node: Expression): boolean {
  return node.kind === 'call' && node.name === 'toUtc' && contains(node, failsIfMalformed);
}

function firstAtRisk({ args }: Call): number {
  return args.findIndex((it, index) => index > 0 && contains(it, repeatsWhatMayFail));
}

export const lazyCoalesce = nodePass({
  name: 'lazy-coalesce',
  summary:
    'In a time zone, a coalesce whose later argument reads a local time becomes a CASE, so that it cannot fail on rows that do not need it.',
  occursIn: { call: (node) => node.name === 'coalesce' && firstAtRisk(node) > 0 },
  change(node, { options }) {
    if (options.zone === undefined) return node;
    const firstOf = (args: readonly Expression[]): Expression =>
      (args.length === 1 && args[0]) || copy(node, { args });
    const at = firstAtRisk(node);
    const earlier = firstOf(node.args.slice(0, at));
    const choice = caseWhen(test('isNull', earlier), firstOf(node.args.slice(at)), earlier);
    return copy(choice, { span: node.span });
  },
});
