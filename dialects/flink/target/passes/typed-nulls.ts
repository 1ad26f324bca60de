import { isNullLiteral } from '#common/trees';
import { copy } from '#ir/build';
import { withoutImplicitCast } from '#ir/inspect';
import type { Node } from '#ir/target-tree';
import { mapExpressions, transform } from '#ir/traverse';
import { STRING } from '#ir/types';
import { castTo, type Pass } from '#target';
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
    const value = withoutImplicitCast(child);
    if (!isNullLiteral(value)) return child;
    if (typeName(child.type)) return copy(castTo(child.type, value), { span: child.span });
    return node.kind === 'call' && node.name === 'coalesce' ? child : castTo(STRING, value);
  });
}
