import { mapList } from '../../../../src/ir/lists.js';
import { copy } from '../../../../src/ir/nodes.js';
import type { ExpressionItem, Select, SelectItem } from '../../../../src/ir/target-tree.js';
import { usedColumns } from '../../../../src/rewrite/blocks/columns.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

export const fieldAliases: Pass = {
  name: 'field-aliases',
  summary:
    'Spark names window.start after its field, so an alias that would only repeat that is left ' +
    'out.',
  ...eachNode(['select'], ({ items }) => items.some(isNamedAfterField), withoutFieldAliases),
};

function isNamedAfterField(item: SelectItem): item is ExpressionItem {
  if (item.kind === 'star' || item.naming !== 'implied') return false;
  return item.expression.kind === 'field' && item.expression.name === item.column.name;
}

function withoutFieldAliases(select: Select): Select {
  const used = usedColumns(copy(select, { from: undefined }));
  const items = mapList(select.items, (item): SelectItem =>
    isNamedAfterField(item) && !used.has(item.column) ? { ...item, naming: 'invented' } : item,
  );
  return items === select.items ? select : copy(select, { items });
}
