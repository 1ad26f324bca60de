// Says all that a statement means by its session's zone, so that no later step needs to know it.
import type { Statement } from '#ir/source-tree';
import { transformStatement } from '#ir/statement-parts';
import { isExpression, type Node } from '#ir/traverse';
import type { Environment } from '../environment.js';
import { callInZone } from './calls.js';
import { castInZone } from './casts.js';
import { timeWindowInZone } from './time-windows.js';

/**
 * Afterwards whatever reads a calendar or a clock takes a zoneless time, and each move between that
 * and an instant names the zone. A second run changes nothing, so a part that was lowered before,
 * such as a computed column, can pass through again.
 */
export function withExplicitZone(statement: Statement, env: Environment): Statement {
  return transformStatement(statement, (node: Node): Node => {
    if (node.kind === 'timeWindow') return timeWindowInZone(node, env);
    if (!isExpression(node)) return node;
    if (node.kind === 'cast') return castInZone(node, env);
    return node.kind === 'call' ? callInZone(node, env) : node;
  });
}
