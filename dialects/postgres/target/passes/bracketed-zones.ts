import { copy, withFields } from '#ir/build';
import { mapList } from '#ir/lists';
import type { Expression, Statement } from '#ir/target-tree';
import { list, operandsOf, type FinishPass } from '#target';

function bracketed(value: Expression): Expression {
  const isMove = operandsOf(value, 'AT TIME ZONE').length > 0;
  return isMove ? copy(list('(', [value], ')'), { type: value.type, span: value.span }) : value;
}

function withBracketedDefaults(statement: Statement): Statement {
  if (statement.kind !== 'createTable') return statement;
  const columns = mapList(statement.columns, (it) =>
    withFields(it, { default: it.default && bracketed(it.default) }),
  );
  return withFields(statement, { columns });
}

export const bracketedZones: FinishPass = {
  name: 'bracketed-zones',
  phase: 'finish',
  summary:
    "AT TIME ZONE is put in parentheses in a column's default, where the grammar asks for them.",
  occursIn: { operator: ({ operator }) => operator === 'AT TIME ZONE' },
  apply: withBracketedDefaults,
};
