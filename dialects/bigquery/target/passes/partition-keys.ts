import { copy } from '../../../../src/ir/nodes.js';
import type { Expression } from '../../../../src/ir/target-tree.js';
import { STRING } from '../../../../src/ir/types.js';
import { castTo } from '../../../../src/target/native.js';
import { nodePass } from '../../../common/passes/forms.js';
import { fieldsOf } from '../../../common/warehouse/structs.js';

function fitKeys(key: Expression): Expression[] {
  if (key.kind === 'literal') return [];
  return key.type.kind === 'float' ? [castTo(STRING, key)] : [key];
}

function isUnfit({ kind, type }: Expression): boolean {
  return kind === 'literal' || type.kind === 'float' || type.kind === 'struct';
}

export const partitionKeys = nodePass({
  name: 'partition-keys',
  summary:
    "A window's partition key can be no constant, float or struct. A constant is left out, a float is cast to text, and a struct gives way to its fields.",
  occursIn: { window: ({ over }) => over.partitionBy.some(isUnfit) },
  change(window) {
    const partitionBy = window.over.partitionBy.flatMap(fieldsOf).flatMap(fitKeys);
    return copy(window, { over: { ...window.over, partitionBy } });
  },
});
