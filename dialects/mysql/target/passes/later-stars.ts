import { copy } from '../../../../src/ir/nodes.js';
import type { Select, SelectItem } from '../../../../src/ir/target-tree.js';
import { NEEDS_QUALIFIER } from '../../../../src/rewrite/blocks/columns.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

function isBareAndLater(item: SelectItem, index: number): boolean {
  return index > 0 && item.kind === 'star' && item.qualifier === undefined;
}

function withStarsQualified(select: Select): Select {
  const items = select.items.map((item, index) =>
    isBareAndLater(item, index) ? { ...item, qualifier: NEEDS_QUALIFIER } : item,
  );
  return copy(select, { items });
}

export const laterStars: Pass = {
  name: 'later-stars',
  summary: 'A bare `*` can only be the first select item, so a later one names its table.',
  ...eachNode(['select'], ({ items }) => items.some(isBareAndLater), withStarsQualified),
};
