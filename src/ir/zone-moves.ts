// The moves between an instant and what a zone's clocks show.
import { call, copy, literal, text } from './build.js';
import { instantShowing, lastInstantShowing, shownAt } from './calendar.js';
import type { Call, Expression } from './expression.js';
import type { Lowered, Phase } from './phase.js';
import { exactValue, textValue } from './properties.js';
import type { TimeWindow } from './query.js';
import { readZone, zoneName, type Zone } from './time-zone.js';
import { instantType, isInstant, zonelessType } from './types.js';

export const MOVES = ['fromUtc', 'toUtc', 'lastToUtc', 'eitherToUtc'] as const;

type Move = (typeof MOVES)[number];

export function isMove({ name }: Call<Phase>): boolean {
  return MOVES.some((move) => move === name);
}

/** Whether the call's last argument is a zone. */
export function takesZone(node: Call<Phase>): boolean {
  return isMove(node) || node.name === 'addInZone';
}

/** Undefined unless the argument is a constant that names a zone. */
export function zoneValue(argument: Expression<Phase> | undefined): Zone | undefined {
  return readZone(textValue(argument) ?? '');
}

export function zoneOfCall(node: Call<Phase>): Zone | undefined {
  return takesZone(node) ? zoneValue(node.args.at(-1)) : undefined;
}

/** What the node moves to or from the zone's clocks, if it is one of these moves. */
export function movedValue<P extends Phase = Lowered>(
  node: Expression<P>,
  zone: Zone,
  ...names: Move[]
): Expression<P> | undefined {
  if (node.kind !== 'call' || !names.some((name) => name === node.name)) return undefined;
  return textValue(node.args[1]) === zoneName(zone) ? node.args[0] : undefined;
}

/** The instant that a zoneless time was read from, on the zone's clocks. */
export function instantUnder<P extends Phase = Lowered>(
  shown: Expression<P>,
  zone: Zone,
): Expression<P> | undefined {
  const instant = isInstant(shown.type) ? undefined : movedValue(shown, zone, 'fromUtc');
  return instant && isInstant(instant.type) ? instant : undefined;
}

/** The zoneless time that one of these moves made the instant from. */
export function clockUnder<P extends Phase = Lowered>(
  instant: Expression<P>,
  zone: Zone,
  ...names: Move[]
): Expression<P> | undefined {
  const shown = isInstant(instant.type) ? movedValue(instant, zone, ...names) : undefined;
  return shown && !isInstant(shown.type) ? shown : undefined;
}

/** What a `fromUtc` or a `toUtc` moves, in whatever zone. */
export function movedTime<P extends Phase>(node: Expression<P>): Expression<P> | undefined {
  const moves = node.kind === 'call' && (node.name === 'fromUtc' || node.name === 'toUtc');
  return moves ? node.args[0] : undefined;
}

/** The window's time as the author gave it, before it was moved to a zone's clocks. */
export function givenTime<P extends Phase>({ time, zone }: TimeWindow<P>): Expression<P> {
  return zone === undefined ? time : (movedTime(time) ?? time);
}

/** What the zone's clocks show at an instant. Any other value stays as it is. */
export function onClock<P extends Phase = Lowered>(time: Expression<P>, zone: Zone): Expression<P> {
  if (!isInstant(time.type)) return time;
  const [type, known] = [zonelessType(time.type), exactValue(time)];
  if (known !== undefined) return literal(shownAt(known, zone), type, time.span);
  return call('fromUtc', [time, text(zoneName(zone))], type, time.span);
}

/** When the zone's clocks first show a zoneless time. Any other value stays as it is. */
export function offClock(time: Expression, zone: Zone): Expression {
  if (time.type.kind !== 'timestamp' || time.type.isInstant) return time;
  const [type, known] = [instantType(time.type), exactValue(time)];
  if (known !== undefined) return literal(instantShowing(known, zone), type, time.span);
  return call('toUtc', [time, text(zoneName(zone))], type, time.span);
}

/** As `offClock`, but when the clocks last show a time that they repeat. */
export function lastOffClock(time: Expression, zone: Zone): Expression {
  const first = offClock(time, zone);
  if (first === time) return time;
  if (first.kind === 'call') return copy(first, { name: 'lastToUtc' });
  return literal(lastInstantShowing(exactValue(time) ?? 0n, zone), first.type, time.span);
}

/** As `offClock`, for a time that the clocks do not repeat, though a target cannot see that. */
export function eitherOffClock(time: Expression, zone: Zone): Expression {
  const first = offClock(time, zone);
  return first !== time && first.kind === 'call' ? copy(first, { name: 'eitherToUtc' }) : first;
}

/** The instant at which clocks in UTC show a zoneless time. */
export function takenAsUtc(time: Expression): Expression {
  return offClock(time, 0);
}
