import type { Expression } from '../../../../src/ir/target-tree.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { valuesAsUnion } from '../../../common/unions.js';
import { isConstant } from './constant-arrays.js';

function isPlain(value: Expression): boolean {
  return isConstant(value) || value.kind === 'placeholder';
}

export const computedValues: Pass = {
  name: 'computed-values',
  summary:
    'VALUES takes little more than constants, so rows that compute anything become a UNION ALL.',
  ...eachNode(
    ['values'],
    ({ rows }) => !rows.every((row) => row.every(isPlain)),
    (values) => valuesAsUnion(values),
  ),
};
