// SQL that is to run on the source's own engine keeps both kinds of timestamp, and its session's zone.
import type { SqlDocument } from '#document/document';
import { TIME_FUNCTIONS } from '#ir/catalogue/time';
import { walkStatement } from '#ir/statement-parts';
import { isExpression, type Node } from '#ir/traverse';
import { isInstant, isTemporal } from '#ir/types';
import type { LoweredStatement } from '#lower/script';
import { asOwnEngine, runsOn, sessionZoneNote, type Target } from '#target';
import type { Piece } from '../draft.js';

function isInZone({ statements }: SqlDocument): boolean {
  return statements.some(({ zone }) => zone !== undefined);
}

/** The document with the statements that the target is to be given. */
export function loweredFor(target: Target, document: SqlDocument): SqlDocument {
  const { dialect, options } = document;
  const isAsNeeded = options.leavesZoneUnsaid || !runsOn(target, dialect.name);
  if (isAsNeeded || (!isInZone(document) && options.instants !== 'zoned')) return document;
  return document.withOptions({ leavesZoneUnsaid: true });
}

/** The target as it is for the document, if that is of the target's own engine. */
export function onOwnEngine(usual: Target, document: SqlDocument): Target | undefined {
  return runsOn(usual, document.dialect.name) ? asOwnEngine(usual, isInZone(document)) : undefined;
}

function nodesInZone({ statement, zone }: LoweredStatement): Node[] {
  const nodes: Node[] = [];
  if (statement && zone !== undefined) walkStatement(statement, (node) => nodes.push(node) > 0);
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
export function mayHoldUndeclaredInstants(lowered: LoweredStatement): boolean {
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

/** Tells which zone the session must be in, wherever no SET of the script has put it there. */
export function withZoneNotes(pieces: readonly Piece[], { statements }: SqlDocument): Piece[] {
  let previous: LoweredStatement | undefined;
  let isUntold = false;
  return pieces.map((piece, at) => {
    const lowered = statements[at];
    if (lowered === undefined || lowered.isTag) return piece;
    if (lowered.zone !== previous?.zone) isUntold = !isSetting(previous);
    previous = lowered;
    if (!isUntold || isSetting(lowered)) return piece;
    isUntold = false;
    return {
      ...piece,
      diagnostics: [...piece.diagnostics, sessionZoneNote(lowered.zone ?? 0, piece.span)],
    };
  });
}

function isSetting(lowered: LoweredStatement | undefined): boolean {
  return lowered?.statement?.kind === 'omitted';
}
