import { nodePass } from '#common/passes/forms';
import { copy } from '#ir/build';
import { mapList } from '#ir/lists';
import type { ExpressionItem, SelectItem } from '#ir/target-tree';
import { usedColumns } from '#rewrite/blocks/columns';

export const fieldAliases = nodePass({
  name: 'field-aliases',
  summary: 'Spark names window.start after its field, so an alias that repeats it is left out.',
  occursIn: { select: ({ items }) => items.some(isNamedAfterField) },
  change(select) {
    const used = usedColumns(copy(select, { from: undefined }));
    const items = mapList(select.items, (item): SelectItem =>
      isNamedAfterField(item) && !used.has(item.column) ? { ...item, naming: 'invented' } : item,
    );
    return items === select.items ? select : copy(select, { items });
  },
});

function isNamedAfterField(item: SelectItem): item is ExpressionItem {
  if (item.kind === 'star' || item.naming !== 'implied') return false;
  return item.expression.kind === 'field' && item.expression.name === item.column.name;
}
