// Turns each `unnest` into the target's own table function.
import type { Column } from '../../ir/column.js';
import { copy } from '../../ir/nodes.js';
import { namedRelations } from '../../ir/outputs.js';
import type { Expression, Select, Unnest } from '../../ir/target-tree.js';
import type { RewriteContext } from '../../target/context.js';
import { replaceColumns } from '../blocks/columns.js';
import { replaceNode } from '../blocks/wrap.js';

export function spellTableFunctions(select: Select, context: RewriteContext): Select {
  const unnest = namedRelations(select.from).find(
    (relation): relation is Unnest => relation.kind === 'unnest' && !relation.tableFunction,
  );
  if (unnest === undefined) return select;
  const table = context.target.unnest(context.site(unnest, unnest.span));
  const { source, columns, values, ...style } = table;
  const replacements = new Map<Column, Expression>();
  unnest.columns.forEach((column, index) => {
    const value = values[index];
    const isItself = value?.kind === 'column' && value.column === column;
    if (value !== undefined && !isItself) replacements.set(column, value);
  });
  const spelled: Unnest = copy(unnest, { collection: source, columns, tableFunction: style });
  const changed = replaceColumns(replaceNode(select, unnest, spelled), replacements);
  return spellTableFunctions(changed, context);
}
