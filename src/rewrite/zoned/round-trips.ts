// Drops the moves through UTC that change no result.
import { copy } from '#ir/build';
import { computedKeys, ExpressionSet } from '#ir/inspect';
import type { Call, Expression, Node, Query } from '#ir/target-tree';
import { isExpression, mapChildren } from '#ir/traverse';
import { isInstant } from '#ir/types';
import type { ZonedType } from '#target';
import { COMPARISONS } from '../spell/number-types.js';
import { movedThroughUtc, movedTo } from './moves.js';

export function withoutRoundTrips(query: Query, zoned: ZonedType): Query {
  // After GROUP BY, a key can only be read whole.
  const wholeKeys = new Set<Node>();
  const inside = (node: Expression | undefined): Expression | undefined =>
    node && !wholeKeys.has(node) ? movedThroughUtc(node) : undefined;
  const visit = (node: Node, outer: ExpressionSet): Node => {
    const keys =
      node.kind === 'select' ? new ExpressionSet(computedKeys(node.groupBy ?? [])) : outer;
    const rebuilt = mapChildren(node, (child) => visit(child, keys));
    const result = rebuilt.kind === 'call' ? shortened(rebuilt, inside, zoned) : rebuilt;
    if (isExpression(node) && keys.has(node)) wholeKeys.add(result);
    return result;
  };
  return visit(query, new ExpressionSet()) as Query;
}

function shortened(
  node: Call,
  inside: (node: Expression | undefined) => Expression | undefined,
  { functions }: ZonedType,
): Expression {
  const original = inside(movedThroughUtc(node));
  if (original !== undefined) return original;
  const moved = node.args.map(inside).find((it) => it !== undefined);
  if (moved === undefined) return node;
  // A count since 1970, and so an order, is the same for an instant and for its clock in UTC.
  const takesInstants = !isInstant(moved.type) || functions.toEpoch !== undefined;
  const isBlind = COMPARISONS.has(node.name) || node.name === 'isNull';
  if (!isBlind && !(node.name === 'toEpoch' && takesInstants)) return node;
  const args = node.args.flatMap((it) =>
    it.kind === 'literal' ? movedTo(moved.type, it) : (inside(it) ?? []),
  );
  return args.length === node.args.length ? copy(node, { args }) : node;
}
