import { mapList } from '../../../../src/ir/lists.js';
import { form } from '../../../../src/target/native.js';
import type { Pass } from '../../../../src/target/pass.js';

export const columnOptions: Pass = {
  name: 'column-options',
  summary:
    "A column's DEFAULT is written before NOT NULL. An array or map cannot be declared NOT NULL, so there it is left out.",
  phase: 'finish',
  apply(statement) {
    if (statement.kind !== 'createTable') return statement;
    const columns = mapList(statement.columns, (column) => {
      if (column.nullable) return column;
      const isArray = column.type.kind === 'array' || column.type.kind === 'map';
      if (isArray) return { ...column, nullable: true };
      if (column.default === undefined) return column;
      return { ...column, nullable: true, default: form`${column.default} NOT NULL` };
    });
    return columns === statement.columns ? statement : { ...statement, columns };
  },
};
