// Whether a statement's rows may depend on the zone of its session.
import { TIME_FUNCTIONS } from '#ir/catalogue/time';
import { walkStatement } from '#ir/statement-parts';
import { isExpression, type Node } from '#ir/traverse';
import { isInstant, isTemporal } from '#ir/types';
import type { LoweredStatement } from '#lower/script';
import type { Diagnostic } from '#text';
import type { Piece } from '../draft.js';

/** None where the session is in UTC. */
function nodesInZone({ statement, zone }: LoweredStatement): Node[] {
  const nodes: Node[] = [];
  if (statement === undefined || zone === undefined) return nodes;
  walkStatement(statement, (node) => {
    nodes.push(node);
    return true;
  });
  return nodes;
}

function isAboutTime(node: Node): boolean {
  if (node.kind === 'timeWindow') return true;
  if (node.kind === 'window') {
    const { start, end } = node.over.frame;
    return [start, end].some((it) => 'offset' in it && isAboutTime(it.offset));
  }
  if (node.kind === 'call' && node.name in TIME_FUNCTIONS) return true;
  if (node.kind === 'cast' && node.operand.type.kind === 'unknown') return true;
  return isExpression(node) && (isTemporal(node.type) || node.type.kind === 'interval');
}

/** Whether its session is not in UTC, and it may compute with an instant that nothing declares. */
function mayHoldUndeclaredInstants(lowered: LoweredStatement): boolean {
  const nodes = nodesInZone(lowered);
  const isUndeclared = (node: Node): boolean =>
    node.kind === 'column' && node.type.kind === 'unknown';
  return nodes.some(isUndeclared) && nodes.some(isAboutTime);
}

/** Whether the statement's session is not in UTC, and its rows may depend on that. */
export function holdsLocalTimes(lowered: LoweredStatement): boolean {
  const holdsInstant = nodesInZone(lowered).some((it) => isExpression(it) && isInstant(it.type));
  return holdsInstant || mayHoldUndeclaredInstants(lowered);
}

/** A rebuilt statement takes a time of unknown type for a zoneless one. */
export function withDoubtOfInstants(lowered: LoweredStatement, rebuilt: Piece): Piece {
  if (!mayHoldUndeclaredInstants(lowered)) return rebuilt;
  const doubt: Diagnostic = {
    code: 'assumed-type',
    severity: 'warning',
    message: 'Assumed that no undeclared column here is an instant, which follows the time zone.',
    help: 'Declare its table with --schema.',
    span: lowered.span,
  };
  return { ...rebuilt, diagnostics: [...rebuilt.diagnostics, doubt] };
}
