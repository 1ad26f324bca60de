// Sort keys that a target cannot say: a null order of their own, or a constant.
import { call, copy, test } from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import type { Expression, Node, SortKey, WindowCall } from '#ir/target-tree';
import { isQuery } from '#ir/traverse';
import { isTemporal } from '#ir/types';
import { eachNode, rewriteOf } from '../rewrite.js';
import { hasOffset } from './frames.js';
import { overEpoch } from './numeric-frames.js';

// Every engine that lacks NULLS FIRST and NULLS LAST takes NULL to be the smallest value.
function goesAgainstDefault({ expression, descending, nullsFirst }: SortKey): boolean {
  return nullsFirst === descending && mayBeNull(expression);
}

function sortKeysOf(node: Node): readonly SortKey[] {
  if (node.kind === 'window') return node.over.orderBy;
  return isQuery(node) || node.kind === 'aggregate' ? (node.orderBy ?? []) : [];
}

export function saysNullOrder(node: Node): boolean {
  return sortKeysOf(node).some((key) => key.nullsWritten || key.nullsFirst === key.descending);
}

function inDefaultOrder(key: SortKey, expression: Expression, descending: boolean): SortKey {
  return { expression, descending, nullsFirst: !descending, guard: key.guard, span: key.span };
}

function withNullTests(keys: readonly SortKey[]): SortKey[] {
  return keys.flatMap((key) => {
    const plain = inDefaultOrder(key, key.expression, key.descending);
    if (!goesAgainstDefault(key)) return [plain];
    return [inDefaultOrder(key, test('isNull', key.expression), key.nullsFirst), plain];
  });
}

/** An offset allows one key alone, so the key is negated and sorted the other way. */
function withNegatedKey(given: WindowCall): WindowCall {
  const measuresTime = [given.over.frame.start, given.over.frame.end].some(
    (bound) => 'offset' in bound && bound.offset.type.kind === 'interval',
  );
  const window = measuresTime ? overEpoch(given) : given;
  const [key] = window.over.orderBy;
  if (key === undefined || (measuresTime && window === given) || isTemporal(key.expression.type))
    return given;
  const negated = call('negate', [key.expression], key.expression.type);
  const orderBy = [inDefaultOrder(key, negated, !key.descending)];
  return copy(window, { over: { ...window.over, orderBy } });
}

export const nullOrder = rewriteOf('nullOrder', {
  summary: 'Sorts first by whether the key is NULL, or negates the key of a RANGE frame.',
  ...eachNode(
    {
      select: saysNullOrder,
      setOperation: saysNullOrder,
      window: saysNullOrder,
      aggregate: saysNullOrder,
    },
    (node) => {
      const keys = sortKeysOf(node);
      if (node.kind !== 'window') return copy(node, { orderBy: withNullTests(keys) });
      const { frame } = node.over;
      const takesOneKey = frame.unit === 'range' && hasOffset(frame);
      if (takesOneKey && keys.some(goesAgainstDefault)) return withNegatedKey(node);
      return copy(node, { over: { ...node.over, orderBy: withNullTests(keys) } });
    },
  ),
});

function isConstant({ kind }: Expression): boolean {
  return kind === 'literal';
}

function hasConstantKey({ over: { partitionBy, orderBy } }: WindowCall): boolean {
  return partitionBy.some(isConstant) || orderBy.some((key) => isConstant(key.expression));
}

export const constantWindowKey = rewriteOf('constantWindowKey', {
  summary: 'Leaves the constant out.',
  ...eachNode({ window: hasConstantKey }, (node) => {
    const { frame } = node.over;
    const partitionBy = node.over.partitionBy.filter((key) => !isConstant(key));
    const keepsKey = frame.unit === 'range' && hasOffset(frame);
    const orderBy = node.over.orderBy.filter((key) => keepsKey || !isConstant(key.expression));
    return copy(node, { over: { ...node.over, partitionBy, orderBy } });
  }),
});
