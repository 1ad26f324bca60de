import { derived, item, select } from '../../../../src/ir/build.js';
import { copyColumn } from '../../../../src/ir/column.js';
import type { Expression } from '../../../../src/ir/expression.js';
import type { Query, Relation, Values } from '../../../../src/ir/query.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { isConstant } from './constant-arrays.js';

function asSelects({ rows, columns, alias, span }: Values): Relation {
  const branches = rows.map((row) =>
    select(row.map((value, index) => item(columns[index]?.name ?? '', value))),
  );
  const outputs = columns.map((column) => copyColumn(column));
  const union: Query = {
    ...{ kind: 'setOperation', operator: 'union', all: true, branches, columns: outputs },
    ...{ ctes: [], orderBy: [], span },
  };
  return { ...derived(branches.length === 1 ? (branches[0] ?? union) : union, alias), columns };
}

function isPlain(value: Expression): boolean {
  return isConstant(value) || value.kind === 'placeholder';
}

export const computedValues: Pass = {
  name: 'computed-values',
  summary:
    'VALUES takes little more than constants, so rows that compute anything become a UNION ALL.',
  ...eachNode(['values'], ({ rows }) => !rows.every((row) => row.every(isPlain)), asSelects),
};
