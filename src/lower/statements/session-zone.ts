// The settings of the session's time zone.
import { MICROSECONDS } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { isAbbreviation, readSessionZone, zoneHelp } from '#ir/zone-names';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import { lowerRowValue, newClause } from '../clause.js';
import { constantValue } from '../constants.js';
import { giveUp, unlessFailed, type Environment } from '../environment.js';
import type { SettingRules } from '../source.js';
import type { Session } from './housekeeping.js';

export const OF_MACHINE = /^(local|default)$/i;
const HOLDS_PLACEHOLDER = /\$\{|\{[{%]|^:/;
const WIDEST_OFFSET = 18n * MICROSECONDS.hour;

/** The key with the capitals that the engine needs, if it is one of the zone's. */
export function exactZoneKey(key: string, { exactZoneKeys }: SettingRules): string {
  return exactZoneKeys.find((it) => it.toLowerCase() === key.toLowerCase()) ?? key;
}

export function setsZone(key: string, rules: SettingRules): boolean {
  return rules.timeZone.has(key.toLowerCase()) && exactZoneKey(key, rules) === key;
}

/** Moves the session to the zone. Where there is none, it reports why and stays as it is. */
export function setZone(setting: syntax.ZoneSetting, session: Session, env: Environment): void {
  const zone = zoneOf(setting, session, env);
  if (zone === undefined) return;
  if (setting.isUnsure === true && zone !== session.zone) {
    const which = setting.notebook ? `its setting in ${setting.notebook}` : 'this setting';
    const message = `Assumed that the time zone ${zoneName(zone)} holds from here on, although ${which} may not run first.`;
    doubt(setting.span, message, 'Give the zone with --time-zone.', env);
  }
  session.zone = zone;
  session.zoneText = setting.value;
}

function zoneOf(
  { value, offset, resets, notebook, span }: syntax.ZoneSetting,
  session: Session,
  env: Environment,
): Zone | undefined {
  if (resets === true) return session.startingZone ?? 0;
  if (offset !== undefined) return zoneOfInterval(offset, env);
  if (value === undefined || HOLDS_PLACEHOLDER.test(value)) {
    const message = `The time zone that ${notebook ?? 'this'} sets is not known. Assumed that it is ${zoneName(session.zone)}.`;
    const help = 'Give the zone with --time-zone, or the value of a placeholder with --var.';
    if (session.startingZone === undefined || value !== undefined) doubt(span, message, help, env);
    return undefined;
  }
  if (!OF_MACHINE.test(value)) return zoneOfName(value, span, env);
  const zone = session.startingZone ?? 0;
  const message = `This takes the time zone of the source's machine. Assumed that it is ${zoneName(zone)}.`;
  doubt(span, message, 'Name the zone here.', env);
  return zone;
}

function zoneOfName(name: string, span: Span, env: Environment): Zone | undefined {
  const { engine, settings } = env.source;
  const isRejected = settings.takesOnlyZoneIds && isAbbreviation(name);
  const zone = isRejected ? undefined : readSessionZone(name);
  if (zone === undefined) {
    const message = `${engine} knows no time zone named '${name}'.`;
    return giveUp(env, 'unknown-time-zone', span, message, zoneHelp(name));
  }
  if (isAbbreviation(name)) {
    env.diagnostics.note(
      'zone-abbreviation',
      span,
      `${engine} reads ${name} as ${zoneName(zone)}.`,
    );
  } else if (settings.takesOnlyZoneIds && zone !== 0 && /^(UTC?)?[+-]/.test(name)) {
    const message = `${engine} rejects an offset in this form. Assumed that it means ${zoneName(zone)}.`;
    doubt(span, message, `Write 'GMT${zoneName(zone)}'.`, env);
  }
  return zone;
}

function zoneOfInterval(node: syntax.Expression, env: Environment): Zone | undefined {
  const offset = unlessFailed(env, () => lowerRowValue(node, newClause(env), 'SET TIME ZONE'));
  if (offset === undefined) return undefined;
  const isTime = offset.type.kind === 'interval' && offset.type.unit === 'microsecond';
  const length = isTime ? constantValue(offset)?.digits : undefined;
  const fits = length !== undefined && length <= WIDEST_OFFSET && length >= -WIDEST_OFFSET;
  if (fits && length % MICROSECONDS.second === 0n) return Number(length / MICROSECONDS.second);
  const message = "A time zone's offset is a whole number of seconds, and at most 18 hours.";
  return giveUp(env, 'unknown-time-zone', node.span, message, 'Write it like INTERVAL 8 HOURS.');
}

function doubt(span: Span, message: string, help: string, env: Environment): void {
  env.diagnostics.warning('session-time-zone', span, message, help);
}
