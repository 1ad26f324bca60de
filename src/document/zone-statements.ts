// The statements that change the session's time zone, for those who read a script before it is lowered.
import type { SettingRules } from '#lower/source';
import { resetsZone } from '#lower/statements/housekeeping';
import { setsZone } from '#lower/statements/session-zone';
import type { Housekeeping, Statement } from '#syntax/tree/index';

type SetStatement = Extract<Statement, { kind: 'set' }>;

/** The statement, if it is a SET of the zone. */
export function asZoneSet(
  node: Statement | undefined,
  rules: SettingRules,
): SetStatement | undefined {
  return node?.kind === 'set' && setsZone(node.key, rules) ? node : undefined;
}

export function isReset(node: Statement | undefined): node is Housekeeping {
  return node?.kind === 'housekeeping' && node.keywords === 'RESET';
}

export function isZoneReset(node: Statement | undefined, rules: SettingRules): boolean {
  return isReset(node) && resetsZone(node.text, rules);
}
