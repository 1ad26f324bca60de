// Says all that a statement means by its session's zone, so that no later step needs to know it.
import { Lineage } from '#ir/lineage';
import type { Statement } from '#ir/source-tree';
import { mapParts, partsOf } from '#ir/statement-parts';
import { isExpression, transform, type Node } from '#ir/traverse';
import type { Environment } from '../environment.js';
import { callInZone } from './calls.js';
import { castInZone } from './casts.js';
import type { ZoneContext } from './context.js';
import { frameInZone } from './frames.js';
import { aroundKeys } from './group-keys.js';
import { shortened } from './round-trips.js';
import { sessionInZone, timeWindowInZone } from './time-windows.js';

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
  const shorten = (node: Node): Node => (isExpression(node) ? shortened(node, zone) : node);
  const rewrite = (part: Node): Node => transform(transform(part, change), shorten);
  return mapParts(statement, (part) => aroundKeys(part as Node, zone, rewrite));
}
