import { item, select } from '../../../../src/ir/build.js';
import { readsFrame } from '../../../../src/ir/catalogue/index.js';
import type { Aggregate, Expression, WindowCall } from '../../../../src/ir/target-tree.js';
import { expressionItems } from '../../../../src/rewrite/blocks/expressions.js';
import { nullOrder, saysNullOrder } from '../../../../src/rewrite/windows/sort-keys.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

const RANKS: readonly string[] = ['rowNumber', 'rank', 'denseRank'];

function inDefaultNullOrder(node: WindowCall | Aggregate, context: RewriteContext): Expression {
  const rewritten = nullOrder.apply(select([item('', node)]), context);
  const result = rewritten.kind === 'select' ? expressionItems(rewritten)[0]?.expression : node;
  return result ?? node;
}

export function takesNullOrder({ name, over }: WindowCall): boolean {
  return RANKS.includes(name) || (readsFrame(name) && over.frame.unit === 'rows');
}

function isRejected(node: WindowCall | Aggregate): boolean {
  return saysNullOrder(node) && (node.kind === 'aggregate' || !takesNullOrder(node));
}

export const rejectedNullOrder: Pass = {
  name: 'rejected-null-order',
  summary:
    'BigQuery rejects NULLS LAST and DESC NULLS FIRST under RANGE and inside an aggregate, so other sort keys give the same order there.',
  feature: 'nullOrder',
  ...eachNode(['window', 'aggregate'], isRejected, inDefaultNullOrder),
};
