import { copy } from '../../../../src/ir/nodes.js';
import type { Expression, WindowCall } from '../../../../src/ir/target-tree.js';
import { STRING } from '../../../../src/ir/types.js';
import { castTo } from '../../../../src/target/native.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { fieldsOf } from '../../../common/warehouse/structs.js';

function fitKeys(key: Expression): Expression[] {
  if (key.kind === 'literal') return [];
  return key.type.kind === 'float' ? [castTo(STRING, key)] : [key];
}

function isUnfit({ kind, type }: Expression): boolean {
  return kind === 'literal' || type.kind === 'float' || type.kind === 'struct';
}

function withFitKeys(window: WindowCall): WindowCall {
  const partitionBy = window.over.partitionBy.flatMap(fieldsOf).flatMap(fitKeys);
  return copy(window, { over: { ...window.over, partitionBy } });
}

export const partitionKeys: Pass = {
  name: 'partition-keys',
  summary:
    "A window's partition key can be no constant, float or struct. A constant is left out, a float is cast to text, and a struct gives way to its fields.",
  ...eachNode(['window'], ({ over }) => over.partitionBy.some(isUnfit), withFitKeys),
};
