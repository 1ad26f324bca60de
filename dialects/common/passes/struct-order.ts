import { call, copy, integer } from '#ir/build';
import type { Aggregate, Expression, Select, SortKey, WindowCall } from '#ir/target-tree';
import { arrayType } from '#ir/types';
import { sortKey } from '../trees.js';
import { fieldsOf } from '../warehouse/structs.js';
import { nodePass } from './forms.js';

function byFields(keys: readonly SortKey[]): SortKey[] {
  return keys.flatMap((key) =>
    fieldsOf(key.expression).map((expression) => ({ ...key, expression })),
  );
}

/** The least or greatest struct is the first in the order of its fields. */
function extremeStruct(node: Aggregate): Expression {
  const orderBy = byFields(node.args.map((value) => sortKey(value, node.name === 'max')));
  const type = arrayType(node.type);
  const all: Aggregate = copy(node, { name: 'collect', distinct: false, orderBy, type });
  return copy(call('element', [all, integer(1)], node.type), { lenient: true });
}

function ordersStructs(node: Select | WindowCall | Aggregate): boolean {
  if (node.kind === 'aggregate')
    return (node.name === 'min' || node.name === 'max') && node.args[0]?.type.kind === 'struct';
  const { orderBy } = node.kind === 'window' ? node.over : node;
  return orderBy.some(({ expression }) => expression.type.kind === 'struct');
}

export const structOrder = nodePass({
  name: 'struct-order',
  summary: 'The engine cannot put structs in order, so ORDER BY, min and max go by their fields.',
  feature: 'structs',
  occursIn: { select: ordersStructs, window: ordersStructs, aggregate: ordersStructs },
  change(node) {
    if (node.kind === 'aggregate') return extremeStruct(node);
    if (node.kind === 'select') return copy(node, { orderBy: byFields(node.orderBy) });
    return copy(node, { over: { ...node.over, orderBy: byFields(node.over.orderBy) } });
  },
});
