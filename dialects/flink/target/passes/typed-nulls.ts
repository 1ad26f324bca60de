import { copy } from '../../../../src/ir/nodes.js';
import type { Node } from '../../../../src/ir/target-tree.js';
import { mapExpressions, transform } from '../../../../src/ir/traverse.js';
import { STRING } from '../../../../src/ir/types.js';
import { castTo } from '../../../../src/target/native.js';
import type { Pass } from '../../../../src/target/pass.js';
import { isNullLiteral } from '../../../common/trees.js';
import { typeName } from '../types.js';

export const typedNulls: Pass = {
  name: 'typed-nulls',
  summary: 'Flink takes a bare NULL only as a result of CASE, so any other is cast to its type.',
  phase: 'prepare',
  occursIn: { literal: isNullLiteral },
  apply: (query) => transform(query, withTypedNulls),
};

function withTypedNulls(node: Node): Node {
  if (node.kind === 'case' || node.kind === 'cast') return node;
  return mapExpressions(node, (child) => {
    const value = child.kind === 'cast' && child.implicit ? child.operand : child;
    if (!isNullLiteral(value)) return child;
    if (typeName(child.type)) return copy(castTo(child.type, value), { span: child.span });
    return node.kind === 'call' && node.name === 'coalesce' ? child : castTo(STRING, value);
  });
}
