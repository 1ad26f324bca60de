import { copy } from '../../../../src/ir/nodes.js';
import type { SelectItem } from '../../../../src/ir/target-tree.js';
import { NEEDS_QUALIFIER } from '../../../../src/rewrite/blocks/columns.js';
import { nodePass } from '../../../common/passes/forms.js';

function isBareAndLater(item: SelectItem, index: number): boolean {
  return index > 0 && item.kind === 'star' && item.qualifier === undefined;
}

export const laterStars = nodePass({
  name: 'later-stars',
  summary: 'A bare `*` can only be the first select item, so a later one names its table.',
  occursIn: { select: ({ items }) => items.some(isBareAndLater) },
  change(select) {
    const items = select.items.map((item, index) =>
      isBareAndLater(item, index) ? { ...item, qualifier: NEEDS_QUALIFIER } : item,
    );
    return copy(select, { items });
  },
});
