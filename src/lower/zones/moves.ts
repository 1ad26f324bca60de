// The moves between an instant and what the session's clocks show.
import { call, copy, literal, text } from '#ir/build';
import { instantShowing, lastInstantShowing } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { zoneName, type Zone } from '#ir/time-zone';
import { instantType } from '#ir/types';

export { onClock } from '#ir/zone-text';

/** The instant at which clocks in UTC show a zoneless time. */
export function takenAsUtc(time: Expression): Expression {
  return offClock(time, 0);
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
