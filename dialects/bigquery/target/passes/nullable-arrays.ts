import { withFields } from '#ir/build';
import { mapList } from '#ir/lists';
import type { Pass } from '#target';

export const nullableArrays: Pass = {
  name: 'nullable-arrays',
  summary: 'An array or map cannot be declared NOT NULL, so there it is left out.',
  phase: 'finish',
  apply(statement) {
    if (statement.kind !== 'createTable') return statement;
    const columns = mapList(statement.columns, (it) =>
      ['array', 'map'].includes(it.type.kind) ? withFields(it, { nullable: true }) : it,
    );
    return withFields(statement, { columns });
  },
};
