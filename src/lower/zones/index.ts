// Says all that a statement means by its session's zone, so that no later step needs to know it.
import { allKeys, ExpressionSet } from '#ir/inspect';
import { Lineage } from '#ir/lineage';
import type { Expression, Select, Statement } from '#ir/source-tree';
import { mapParts, partsOf } from '#ir/statement-parts';
import { isExpression, mapChildren, nodesOf, transform, type Node } from '#ir/traverse';
import type { Zone } from '#ir/time-zone';
import type { Environment } from '../environment.js';
import { callInZone } from './calls.js';
import { castInZone } from './casts.js';
import type { ZoneContext } from './context.js';
import { frameInZone, sessionInZone } from './frames.js';
import { RoundTrips } from './round-trips.js';
import { timeWindowInZone } from './time-windows.js';

/**
 * Afterwards whatever reads a calendar or a clock takes a zoneless time, unless every zone would
 * read the same, and each move between that and an instant names the zone. A second run changes
 * nothing, so a part that was lowered before, such as a computed column, can pass through again.
 */
export function withExplicitZone(statement: Statement, env: Environment): Statement {
  const { rules, diagnostics, ansi, zone } = env;
  const lineage = new Lineage(partsOf(statement));
  const context: ZoneContext = { rules, diagnostics, ansi, zone, lineage };
  const change = (node: Node): Node => {
    if (node.kind === 'timeWindow') return sessionInZone(timeWindowInZone(node, env), env);
    if (node.kind === 'window') return frameInZone(node, context);
    if (node.kind === 'cast') return castInZone(node, context);
    return node.kind === 'call' ? callInZone(node, context) : node;
  };
  const inZone = (part: Node): Node => withoutRoundTrips(transform(part, change), zone);
  return mapParts(statement, (part) => inZone(part as Node));
}

function withoutRoundTrips(root: Node, zone: Zone): Node {
  const keys = new ExpressionSet(nodesOf(root, 'select').flatMap(keysOf));
  const shortenedKeys = new Set<Expression>();
  const trips = new RoundTrips(zone, (node) => shortenedKeys.has(node));
  const visit = (node: Node): Node => {
    const rebuilt = mapChildren(node, visit);
    if (!isExpression(node) || !isExpression(rebuilt)) return rebuilt;
    const shortened = trips.shortened(rebuilt);
    if (keys.has(node)) shortenedKeys.add(shortened);
    return shortened;
  };
  return visit(root);
}

/** What a block's other expressions may only read whole. */
function keysOf({ groupBy = [], distinct, items, orderBy }: Select): Expression[] {
  const selected = distinct && orderBy.length > 0 ? items : [];
  return [
    ...allKeys(groupBy),
    ...selected.flatMap((it) => (it.kind === 'star' ? [] : [it.expression])),
  ];
}
