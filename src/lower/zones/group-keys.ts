// After GROUP BY, a key can only be read whole, so no rewriting may look into one.
import { columnFor, copy, reference } from '#ir/build';
import { computedKeys, ExpressionMap, hasGroupingSets, sameExpression } from '#ir/inspect';
import { isNested } from '#ir/nested';
import type { Column, Expression, Select } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { anyNode, forEachChild, isExpression, mapChildren, mapExpressions } from '#ir/traverse';
import { transformKinds, type Node } from '#ir/traverse';
import { isTemporal } from '#ir/types';
import { isCallOf } from '../scalar/nodes.js';
import { midnightUnder } from './truncation.js';

/** Applies `rewrite` to the tree with a column in place of each key, and to each key by itself. */
export function aroundKeys(root: Node, zone: Zone, rewrite: (node: Node) => Node): Node {
  const keys = new Map<Column, Expression>();
  const hidden = transformKinds(root, { select: (it) => withKeysHidden(it, zone, keys) });
  const restored = (node: Node): Node =>
    keys.size === 0
      ? node
      : transformKinds(node, {
          column: (it) => {
            const key = keys.get(it.column);
            return key === undefined ? it : copy(key, { span: it.span });
          },
        });
  for (const [column, key] of keys) keys.set(column, restored(rewrite(key)) as Expression);
  return restored(rewrite(hidden));
}

function withKeysHidden(given: Select, zone: Zone, keys: Map<Column, Expression>): Select {
  const times = computedKeys(given.groupBy ?? []).filter(
    (key) => isTemporal(key.type) || isNested(key.type) || isCallOf(key, 'formatTime'),
  );
  let select = given;
  const standIns = new ExpressionMap<Column>();
  for (const key of times.filter((it) => isOperandIn(given, it))) {
    const midnight = hasGroupingSets(given.groupBy) ? undefined : midnightUnder(key, zone);
    if (midnight !== undefined) select = regrouped(select, key, midnight);
    else {
      const column = columnFor('key', key);
      standIns.add(key, column);
      keys.set(column, key);
    }
  }
  if (standIns.isEmpty) return select;
  const hide = (node: Node): Node => {
    const column = isExpression(node) ? standIns.get(node) : undefined;
    if (column !== undefined) return reference(column, node.span);
    return node.kind === 'aggregate' ? node : mapChildren(node, hide);
  };
  const hidden = mapExpressions(select, (it) => hide(it) as Expression);
  return copy(hidden, { where: select.where });
}

/** Whether the block computes something from the key. */
function isOperandIn(select: Select, key: Expression): boolean {
  let isFound = false;
  forEachChild(copy(select, { where: undefined }), (clause) => {
    if (isFound || !isExpression(clause) || sameExpression(clause, key)) return;
    isFound = anyNode(clause, (it) => isExpression(it) && sameExpression(it, key));
  });
  return isFound;
}

/** The midnights make the same groups as the instants that they start, and are what gets read. */
function regrouped(select: Select, key: Expression, midnight: Expression): Select {
  const groupBy = select.groupBy?.map((it) =>
    it.kind === 'key' && sameExpression(it.expression, key) ? { ...it, expression: midnight } : it,
  );
  return copy(select, { groupBy });
}
