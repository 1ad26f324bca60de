// The start of an instant's year, day or hour on the session's clocks.
import { call, caseWhen, copy, test, text } from '#ir/build';
import type { Call, Expression } from '#ir/source-tree';
import { countsDays } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { isInstant, zonelessType } from '#ir/types';
import { movedValue, offClock, onClock } from '#ir/zone-moves';
import { isCallOf } from '../scalar/nodes.js';
import { repeatsStart, repeatsTimes, skipsDays, steadyPhase } from './clocks.js';

/** The zoneless midnight, where the value is the start of an instant's day, or of a longer unit. */
export function midnightUnder(value: Expression, zone: Zone): Expression | undefined {
  if (!isCallOf(value, 'truncateTime') || !isInstant(value.type) || skipsDays(zone))
    return undefined;
  const start = countsDays(value.field) ? truncationInZone(value, zone) : undefined;
  return start && movedValue(start, zone, 'toUtc');
}

export function truncationInZone(node: Call, zone: Zone): Expression {
  const { type, field, span } = node;
  const [time] = node.args;
  if (!isInstant(type) || time === undefined || field?.endsWith('second')) return node;
  const startOn = (clocks: Zone): Expression =>
    copy(node, { args: [onClock(time, clocks)], type: zonelessType(type) });
  const phase = field === 'hour' || field === 'minute' ? steadyPhase(zone, field) : undefined;
  if (phase === 0) return node;
  if (phase !== undefined && repeatsTimes(zone)) return offClock(startOn(phase), phase);
  const start = startOn(zone);
  const keepsOffset = field === 'day' || field === 'hour' || field === 'minute';
  if (!keepsOffset || !repeatsStart(zone, field)) return offClock(start, zone);
  // Where the clocks show the start twice, it is the last that is not after the time.
  const last = call('lastToUtc', [start, text(zoneName(zone))], type, span);
  return copy(caseWhen(test('lessOrEqual', last, time), last, offClock(start, zone)), { span });
}
