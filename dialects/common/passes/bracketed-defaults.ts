import { mapList } from '#ir/lists';
import { isNumeric } from '#ir/types';
import { list, type Pass } from '#target';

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
