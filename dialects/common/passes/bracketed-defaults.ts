import { mapList } from '../../../src/ir/lists.js';
import type { Statement } from '../../../src/ir/target-tree.js';
import { isNumeric } from '../../../src/ir/types.js';
import { list } from '../../../src/target/native.js';
import type { Pass } from '../../../src/target/pass.js';

function withBracketedDefaults(statement: Statement): Statement {
  if (statement.kind !== 'createTable') return statement;
  const columns = mapList(statement.columns, (column) => {
    const value = column.default;
    if (
      value === undefined ||
      (value.kind === 'literal' && (isNumeric(value.type) || value.type.kind === 'boolean'))
    )
      return column;
    return { ...column, default: list('(', [value], ')') };
  });
  return columns === statement.columns ? statement : { ...statement, columns };
}

export const bracketedDefaults: Pass = {
  name: 'bracketed-defaults',
  summary:
    "A column's default is put in parentheses, which the engine asks for unless it is a plain number or a boolean.",
  phase: 'finish',
  apply: withBracketedDefaults,
};
