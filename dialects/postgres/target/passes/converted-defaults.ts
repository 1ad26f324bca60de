import { mapList } from '#ir/lists';
import { list, operandsOf, type Pass } from '#target';

export const convertedDefaults: Pass = {
  name: 'converted-defaults',
  summary:
    "A column's default is put in parentheses where it ends in AT TIME ZONE, as the grammar asks.",
  phase: 'finish',
  apply(statement) {
    if (statement.kind !== 'createTable') return statement;
    const columns = mapList(statement.columns, (column) => {
      const value = column.default;
      if (value === undefined || operandsOf(value, 'AT TIME ZONE').length === 0) return column;
      return { ...column, default: list('(', [value], ')') };
    });
    return columns === statement.columns ? statement : { ...statement, columns };
  },
};
