import { mapList } from '../../../src/ir/lists.js';
import { isNumeric } from '../../../src/ir/types.js';
import { list } from '../../../src/target/native.js';
import type { Pass } from '../../../src/target/pass.js';

export const bracketedDefaults: Pass = {
  name: 'bracketed-defaults',
  summary:
    "A column's default is put in parentheses, which the engine asks for unless it is a plain number or a boolean.",
  phase: 'finish',
  apply(statement) {
    if (statement.kind !== 'createTable') return statement;
    const columns = mapList(statement.columns, (column) => {
      const value = column.default;
      if (value === undefined) return column;
      const isPlain = isNumeric(value.type) || value.type.kind === 'boolean';
      if (value.kind === 'literal' && isPlain) return column;
      return { ...column, default: list('(', [value], ')') };
    });
    return columns === statement.columns ? statement : { ...statement, columns };
  },
};
