// SQL that is to run on the source's own engine keeps both kinds of timestamp, and its session's zone.
import type { SqlDocument } from '#document/document';
import { TIME_FUNCTIONS } from '#ir/catalogue/time';
import { walkStatement } from '#ir/statement-parts';
import { zoneName, type Zone } from '#ir/time-zone';
import { isExpression, type Node } from '#ir/traverse';
import { isInstant } from '#ir/types';
import type { LoweredStatement } from '#lower/script';
import type { Target } from '#target';
import type { Diagnostic } from '#text';
import type { Piece } from '../draft.js';

export function runsOn({ ownEngine }: Target, source: string): boolean {
  return ownEngine?.sources.includes(source) ?? false;
}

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

const IN_UTC = new WeakMap<Target, Target>();
const IN_ZONE = new WeakMap<Target, Target>();

/** The target as it is for the document, if that is of the target's own engine. */
export function onOwnEngine(usual: Target, document: SqlDocument): Target | undefined {
  if (!runsOn(usual, document.dialect.name)) return undefined;
  const known = isInZone(document) ? IN_ZONE : IN_UTC;
  const target = known.get(usual) ?? {
    ...usual,
    ...usual.ownEngine?.changes(usual, known === IN_ZONE),
  };
  known.set(usual, target);
  return target;
}

function mayReadZone(node: Node): boolean {
  if (node.kind === 'timeWindow') return node.time.type.kind === 'unknown';
  if (node.kind === 'call' && node.name in TIME_FUNCTIONS) {
    if (node.args.every(({ type }) => type.kind === 'unknown')) return true;
  }
  return isExpression(node) && isInstant(node.type);
}

/** Whether the statement's session is not in UTC, and its rows may depend on that. */
export function holdsLocalTimes({ statement, zone }: LoweredStatement): boolean {
  if (statement === undefined || zone === undefined) return false;
  let isFound = false;
  walkStatement(statement, (node) => !(isFound ||= mayReadZone(node)));
  return isFound;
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
    return { ...piece, diagnostics: [...piece.diagnostics, noteOf(lowered.zone ?? 0, piece)] };
  });
}

function isSetting(lowered: LoweredStatement | undefined): boolean {
  return lowered?.statement?.kind === 'omitted';
}

function noteOf(zone: Zone, { span }: Piece): Diagnostic {
  const message = `Run this in a session whose time zone is ${zoneName(zone)}, as the source's is.`;
  return { code: 'needs-session-zone', severity: 'note', message, span };
}
