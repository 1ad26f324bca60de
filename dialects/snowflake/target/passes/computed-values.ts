import type { Expression } from '../../../../src/ir/target-tree.js';
import { nodePass } from '../../../common/passes/forms.js';
import { valuesAsUnion } from '../../../common/unions.js';
import { isConstant } from './constant-arrays.js';

function isPlain(value: Expression): boolean {
  return isConstant(value) || value.kind === 'placeholder';
}

export const computedValues = nodePass({
  name: 'computed-values',
  summary: 'VALUES takes little but constants, so rows that compute anything become a UNION ALL.',
  occursIn: { values: ({ rows }) => !rows.every((row) => row.every(isPlain)) },
  change: (values) => valuesAsUnion(values),
});
