import { copy } from '#ir/build';
import { mapList } from '#ir/lists';
import type { Expression, Select } from '#ir/target-tree';
import { transformSelects } from '#ir/traverse';
import { STRING } from '#ir/types';
import { usedColumns } from '#rewrite/blocks/columns';
import { castTo, type Pass } from '#target';

export const unboundedText: Pass = {
  name: 'unbounded-text',
  summary:
    "In CREATE TABLE AS, a column made from 'a' would be a VARCHAR(1) and reject longer text " +
    'later, so text from literals is cast to VARCHAR.',
  phase: 'finish',
  apply(statement) {
    if (statement.kind !== 'createTable' || statement.query === undefined) return statement;
    const query = transformSelects(statement.query, withUnboundedText);
    return query === statement.query ? statement : { ...statement, query };
  },
};

function withUnboundedText(select: Select): Select {
  const items = mapList(select.items, (item) =>
    item.kind === 'expression' && item.column.type.kind === 'string' && isBounded(item.expression)
      ? { ...item, expression: castTo(STRING, item.expression) }
      : item,
  );
  return items === select.items ? select : copy(select, { items });
}

/** Whether the text comes from literals alone, whose type is only as long as they are. */
function isBounded(value: Expression): boolean {
  if (value.kind === 'cast') return false;
  if (value.kind !== 'case') return usedColumns(value).size === 0;
  return [...value.arms.map(({ then }) => then), value.otherwise].every(
    (it) => !it || isBounded(it),
  );
}
