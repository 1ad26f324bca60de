// Drops the moves to an instant and back that change nothing.
import { call, copy } from '#ir/build';
import { sameExpression, textValue } from '#ir/inspect';
import { countsDays, isMidnight, isOfDate } from '#ir/midnights';
import type { Call, Case, Expression } from '#ir/source-tree';
import { zoneName, type Zone } from '#ir/time-zone';
import { isInstant, sameType, zonelessType } from '#ir/types';
import { isCallOf } from '../scalar/nodes.js';
import { repeatsTimes, skipsDays, skipsIntoNextDay, skipsMidnights, skipsTimes } from './clocks.js';
import { comparedUnmoved, isComparison } from './comparisons.js';
import { movedValue } from './moved.js';
import { onClock } from './moves.js';

/** What is read of a time. */
type Reading = 'day' | 'clock';

/** The node's parts have been shortened already. */
export function shortened(node: Expression, zone: Zone): Expression {
  if (node.kind === 'cast' && node.type.kind === 'date') {
    const operand = onSameDay(node.operand, zone);
    if (operand === node.operand) return node;
    const isOfDate = operand.kind === 'cast' && operand.operand.type.kind === 'date';
    return isOfDate ? operand.operand : copy(node, { operand });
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
    return (instant && shown(instant, 'clock', zone)) ?? node;
  }
  const local = movedValue(node, zone, 'toUtc', 'lastToUtc');
  const instant = local && movedValue(local, zone, 'fromUtc');
  return instant && sameType(instant.type, node.type) && !repeatsTimes(zone) ? instant : node;
}

function onSameDay(time: Expression, zone: Zone): Expression {
  const instant = isInstant(time.type) ? undefined : movedValue(time, zone, 'fromUtc');
  return (instant && shown(instant, 'day', zone)) ?? time;
}

/** What the clocks show at an instant, where that needs fewer moves than `onClock` makes. */
function shown(instant: Expression, reading: Reading, zone: Zone): Expression | undefined {
  if (!isInstant(instant.type)) return undefined;
  if (instant.kind === 'case') return shownInBranches(instant, reading, zone);
  if (isCallOf(instant, 'addInZone'))
    return reading === 'day' ? dayReached(instant, zone) : undefined;
  const local = movedValue(instant, zone, 'toUtc', 'lastToUtc');
  if (local === undefined || isInstant(local.type)) return undefined;
  // A skipped time comes back later by the gap.
  const [ofMidnight, ofAny] =
    reading === 'day' ? [skipsDays, skipsIntoNextDay] : [skipsMidnights, skipsTimes];
  return (isMidnight(local) ? ofMidnight : ofAny)(zone) ? undefined : local;
}

/** Which round of a repeated hour the sum is in makes no difference to its day. */
function dayReached({ args: [time, interval, name] }: Call, zone: Zone): Expression | undefined {
  if (!time || !interval || textValue(name) !== zoneName(zone) || skipsIntoNextDay(zone)) {
    return undefined;
  }
  const start = shown(time, 'day', zone) ?? onClock(time, zone);
  return call('addInterval', [start, interval], start.type);
}

function shownInBranches(node: Case, reading: Reading, zone: Zone): Expression | undefined {
  const { arms, otherwise, type } = node;
  const last = otherwise && shown(otherwise, reading, zone);
  if (last === undefined || type.kind !== 'timestamp') return undefined;
  const others = arms.map(({ then }) => shown(then, reading, zone));
  if (others.every((it) => it && sameExpression(it, last))) return last;
  if (arms.length > 1) return undefined;
  return copy(node, {
    arms: arms.map((arm, at) => ({ ...arm, then: others[at] ?? onClock(arm.then, zone) })),
    otherwise: last,
    type: zonelessType(type),
  });
}

function readsOnlyDay({ name, field, pattern }: Call): boolean {
  if (name === 'datePart') return !/^(?:hour|minute)$|second$/.test(field ?? '');
  if (name === 'truncateTime') return countsDays(field);
  return name === 'formatTime' && pattern?.every(isOfDate) === true;
}
