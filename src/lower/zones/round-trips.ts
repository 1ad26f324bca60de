// Drops the moves to an instant and back that change nothing.
import { call, copy, updated, withFields } from '#ir/build';
import { sameExpression, textValue } from '#ir/inspect';
import { mapList } from '#ir/lists';
import { isMidnight, isOfDate } from '#ir/midnights';
import type { Call, Case, Expression } from '#ir/source-tree';
import { countsDays, isClockField } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { isInstant, sameType, zonelessType } from '#ir/types';
import { clockUnder, movedValue, onClock } from '#ir/zone-moves';
import { isCallOf } from '../scalar/nodes.js';
import { repeatsTimes, skipsDays, skipsIntoNextDay, skipsMidnights, skipsTimes } from './clocks.js';
import { comparedUnmoved, isComparison } from './comparisons.js';
import { withoutText } from './reread-text.js';

/** What is read of a time. */
type Reading = 'day' | 'clock';

/** The node's parts have been shortened already. */
export function shortened(node: Expression, zone: Zone): Expression {
  const reread = (node.kind === 'cast' || isCallOf(node, 'parseTime')) && withoutText(node);
  if (reread) return shortened(reread, zone);
  if (node.kind === 'cast' && node.type.kind === 'date') {
    const operand = onSameDay(node.operand, zone);
    if (operand === node.operand) return node;
    const wasDate = operand.kind === 'cast' && operand.operand.type.kind === 'date';
    return wasDate ? operand.operand : copy(node, { operand });
  }
  if (node.kind !== 'call') return node;
  const [time] = node.args;
  if (time && readsOnlyDay(node)) {
    const shorter = onSameDay(time, zone);
    return shorter === time ? node : copy(node, { args: [shorter] });
  }
  if (isComparison(node)) return comparedUnmoved(node, zone);
  if (!isInstant(node.type)) {
    const instant = movedValue(node, zone, 'fromUtc');
    return (instant && shown(instant, zone)) ?? node;
  }
  const local = movedValue(node, zone, 'toUtc', 'lastToUtc');
  const instant = local && movedValue(local, zone, 'fromUtc');
  return instant && sameType(instant.type, node.type) && !repeatsTimes(zone) ? instant : node;
}

function onSameDay(time: Expression, zone: Zone): Expression {
  if (isInstant(time.type)) return time;
  if (time.kind === 'case') return inBranches(time, (it) => onSameDay(it, zone));
  const instant = movedValue(time, zone, 'fromUtc');
  if (instant && isCallOf(instant, 'addInZone')) return dayReached(instant, zone) ?? time;
  return (instant && movedFrom(instant, 'day', zone)) ?? time;
}

/** Which round of a repeated hour the sum is in makes no difference to its day. */
function dayReached({ args: [time, interval, name] }: Call, zone: Zone): Expression | undefined {
  if (!time || !interval || textValue(name) !== zoneName(zone) || skipsIntoNextDay(zone)) {
    return undefined;
  }
  const start = onSameDay(shown(time, zone) ?? onClock(time, zone), zone);
  return call('addInterval', [start, interval], start.type);
}

/** What the clocks show at an instant, where that needs fewer moves than `onClock` makes. */
function shown(instant: Expression, zone: Zone): Expression | undefined {
  const { type } = instant;
  if (instant.kind !== 'case')
    return movedFrom(instant, 'clock', zone) ?? eitherRound(instant, zone);
  const { arms, otherwise } = instant;
  const local = otherwise && movedValue(otherwise, zone, 'toUtc');
  if (!isInstant(type) || !otherwise || !local || arms.length > 1) return undefined;
  const read = (it: Expression): Expression => shown(it, zone) ?? onClock(it, zone);
  const other = arms[0] && movedValue(arms[0].then, zone, 'lastToUtc');
  if (other && sameExpression(other, local)) return read(otherwise);
  return copy(inBranches(instant, read), { type: zonelessType(type) });
}

/** Both rounds of a repeated time show the same, so no target need tell them apart. */
function eitherRound(instant: Expression, zone: Zone): Expression | undefined {
  if (instant.kind !== 'call' || !clockUnder(instant, zone, 'toUtc', 'lastToUtc')) return undefined;
  return onClock(copy(instant, { name: 'eitherToUtc' }), zone);
}

/** The zoneless time that the instant was made from, if the clocks show that again. */
function movedFrom(instant: Expression, reading: Reading, zone: Zone): Expression | undefined {
  const local = clockUnder(instant, zone, 'toUtc', 'lastToUtc', 'eitherToUtc');
  if (local === undefined) return undefined;
  // A skipped time comes back later by the gap.
  const [ofMidnight, ofAny] =
    reading === 'day' ? [skipsDays, skipsIntoNextDay] : [skipsMidnights, skipsTimes];
  return (isMidnight(local) ? ofMidnight : ofAny)(zone) ? undefined : local;
}

function inBranches(node: Case, change: (branch: Expression) => Expression): Case {
  const arms = mapList(node.arms, (arm) => withFields(arm, { then: change(arm.then) }));
  return updated(node, { arms, otherwise: node.otherwise && change(node.otherwise) });
}

function readsOnlyDay({ name, field, pattern }: Call): boolean {
  if (name === 'datePart') return field === undefined || !isClockField(field);
  if (name === 'truncateTime') return countsDays(field);
  return name === 'formatTime' && pattern?.every(isOfDate) === true;
}
