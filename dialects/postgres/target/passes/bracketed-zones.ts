import { copy, withFields } from '#ir/build';
import { mapList } from '#ir/lists';
import { transformStatement } from '#ir/statement-parts';
import type { Expression, Statement } from '#ir/target-tree';
import { list, operandsOf, type FinishPass } from '#target';

function bracketed(value: Expression): Expression {
  const isMove = operandsOf(value, 'AT TIME ZONE').length > 0;
  return isMove ? copy(list('(', [value], ')'), { type: value.type, span: value.span }) : value;
}

function withDefaults(statement: Statement): Statement {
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
    "AT TIME ZONE is put in parentheses where the grammar asks for them: in a column's default, and after BETWEEN.",
  occursIn: { operator: ({ operator }) => operator === 'AT TIME ZONE' },
  apply: (statement) =>
    transformStatement(withDefaults(statement), (node) => {
      if (node.kind !== 'operator' || node.operator !== 'BETWEEN') return node;
      const low = node.args[1];
      const enclosed = low && bracketed(low);
      return enclosed && enclosed !== low
        ? copy(node, { args: node.args.with(1, enclosed) })
        : node;
    }),
};
