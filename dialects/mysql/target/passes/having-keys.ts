import { withQuery } from '#common/passes/forms';
import { overSameRows } from '#common/trees';
import { aggregate, copy } from '#ir/build';
import { namedRelations, relationColumns } from '#ir/inspect';
import { Lineage } from '#ir/lineage';
import type { Column, Expression, Node, Phase, Select } from '#ir/target-tree';
import { mapChildren, transformSelects } from '#ir/traverse';
import type { Pass } from '#target';

function isComputed(column: Column, lineage: Lineage<Phase>): boolean {
  const [source, ...others] = lineage.valuesOf(column);
  // Several sources are those of a union or of VALUES, which MySQL stores as a table.
  if (source === undefined || others.length > 0) return false;
  return source.kind !== 'column' || isComputed(source.column, lineage);
}

function withKeysFoundInHaving(select: Select, lineage: Lineage<Phase>): Select {
  if (select.having === undefined) return select;
  const lost = new Set(relationColumns(select.from).filter((it) => isComputed(it, lineage)));
  for (const each of select.items) {
    if (each.kind === 'star') each.columns.forEach((column) => lost.delete(column));
    const value = each.kind === 'expression' && each.expression;
    const isItself = value && value.kind === 'column' && value.column.name === each.column.name;
    if (isItself) lost.delete(value.column);
  }
  const visit = (node: Node): Node => {
    if (node.kind === 'aggregate') return node;
    if (node.kind !== 'column' || !lost.has(node.column)) return mapChildren(node, visit);
    return copy(overSameRows(aggregate('min', [], node.type), 'min', [node]), { span: node.span });
  };
  const having = visit(select.having) as Expression;
  return having === select.having ? select : copy(select, { having });
}

function mayLoseKey({ having, from }: Select): boolean {
  return having !== undefined && namedRelations(from).some(({ kind }) => kind !== 'table');
}

export const havingKeys: Pass = {
  name: 'having-keys',
  summary:
    'HAVING does not find a key that a subquery computed, unless the block selects it under that name. It reads the min() of the key instead, which has the same value.',
  phase: 'finish',
  occursIn: { select: mayLoseKey },
  apply: (statement) =>
    withQuery(statement, (query) => {
      const lineage = new Lineage([query]);
      return transformSelects(query, (select) => withKeysFoundInHaving(select, lineage));
    }),
};
