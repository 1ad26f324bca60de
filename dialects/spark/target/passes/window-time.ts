import { copy } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { nodesOf, transformKinds } from '#ir/traverse';
import { fn, type Pass } from '#target';
import { argumentsOf } from '../calls.js';

export const windowTime: Pass = {
  name: 'window-time',
  summary: "Writes a time window's last instant as window_time, which streaming needs to see.",
  phase: 'prepare',
  occursIn: { call: (node) => windowEndingAt(node) !== undefined },
  apply(query) {
    // `window_time` takes only windows that Spark itself made.
    if (nodesOf(query, 'call').some(buildsWindow)) return query;
    return transformKinds(query, {
      call(node) {
        const window = windowEndingAt(node);
        return window
          ? copy(fn('window_time', window), { type: node.type, span: node.span })
          : node;
      },
    });
  },
};

function buildsWindow({ name, type }: Call): boolean {
  return name === 'struct' && type.kind === 'struct' && type.fields.some((it) => it.name === 'end');
}

/** The column that holds the window whose last instant this is. */
function windowEndingAt(node: Call): Expression | undefined {
  const [end, length] = argumentsOf(node, 'subtractInterval');
  if (end?.kind !== 'field' || node.origin !== 'transom' || exactValue(length) !== 1n)
    return undefined;
  return end.operand.kind === 'column' ? end.operand : undefined;
}
