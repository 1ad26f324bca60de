import { mapList } from '../../../../src/ir/lists.js';
import { withFields } from '../../../../src/ir/nodes.js';
import type { Pass } from '../../../../src/target/pass.js';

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
