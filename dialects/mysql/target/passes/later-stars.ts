import { nodePass } from '#common/passes/forms';
import { copy } from '#ir/build';
import type { SelectItem } from '#ir/target-tree';
import { NEEDS_QUALIFIER } from '#rewrite/blocks/columns';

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
