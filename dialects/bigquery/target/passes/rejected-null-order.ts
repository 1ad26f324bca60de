import { item, select } from '../../../../src/ir/build.js';
import { readsFrame } from '../../../../src/ir/catalogue/index.js';
import type { Aggregate, WindowCall } from '../../../../src/ir/target-tree.js';
import { expressionItems } from '../../../../src/rewrite/blocks/expressions.js';
import { nullOrder, saysNullOrder } from '../../../../src/rewrite/windows/sort-keys.js';
import { nodePass } from '../../../common/passes/forms.js';

const RANKS: readonly string[] = ['rowNumber', 'rank', 'denseRank'];

export function takesNullOrder({ name, over }: WindowCall): boolean {
  return RANKS.includes(name) || (readsFrame(name) && over.frame.unit === 'rows');
}

function isRejected(node: WindowCall | Aggregate): boolean {
  return saysNullOrder(node) && (node.kind === 'aggregate' || !takesNullOrder(node));
}

export const rejectedNullOrder = nodePass({
  name: 'rejected-null-order',
  summary:
    'BigQuery rejects NULLS LAST and DESC NULLS FIRST under RANGE and inside an aggregate, so other sort keys give the same order there.',
  feature: 'nullOrder',
  occursIn: { window: isRejected, aggregate: isRejected },
  change(node, context) {
    const rewritten = nullOrder.apply(select([item('', node)]), context);
    const result = rewritten.kind === 'select' ? expressionItems(rewritten)[0]?.expression : node;
    return result ?? node;
  },
});
