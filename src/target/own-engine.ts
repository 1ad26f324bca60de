// A target as it is for SQL that was written for the same engine.
import { zoneName, type Zone } from '#ir/time-zone';
import type { Diagnostic, Span } from '#text';
import type { Target } from './target.js';

export function runsOn({ ownEngine }: Target, source: string): boolean {
  return ownEngine?.sources.includes(source) ?? false;
}

const IN_UTC = new WeakMap<Target, Target>();
const IN_ZONE = new WeakMap<Target, Target>();

/** `isInZone` says that some statement's session is not in UTC. */
export function asOwnEngine(usual: Target, isInZone: boolean): Target {
  const known = isInZone ? IN_ZONE : IN_UTC;
  const target = known.get(usual) ?? {
    ...usual,
    ...usual.ownEngine?.changes(usual, isInZone),
    isOwnEngine: true,
  };
  known.set(usual, target);
  return target;
}

export function sessionZoneNote(zone: Zone, span: Span): Diagnostic {
  const message = `Run this in a session whose time zone is ${zoneName(zone)}, as the source's is.`;
  return { code: 'needs-session-zone', severity: 'note', message, span };
}
