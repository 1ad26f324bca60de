// The expressions that cut a time down to its day, and where that starts in the session's zone.
import type { Expression } from '#ir/source-tree';
import { countsDays, MICROSECONDS } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import type { Node } from '#ir/traverse';
import { isInstant, isTemporal } from '#ir/types';
import { localStarts, presentOffsets } from '#ir/window-starts';
import { hasPosition } from '#text';
import { phrase, type Wording } from './words.js';
import { onDayLengths } from './zones.js';

/** Where the node cuts a time down to a day or a longer unit, says where that starts. */
export function onDay(node: Node, source: Wording, zone: Zone): string[] | undefined {
  const name = zoneName(zone);
  if (node.kind === 'call' && node.name === 'currentDate') return [`This is today in ${name}.`];
  const rounded = roundedAtOwnOffset(node);
  const time = timeCutToDays(rounded ?? node);
  if (time?.type.kind !== 'timestamp' || time.kind === 'literal') return undefined;
  const given = beforeCasts(time);
  if (given.type.kind === 'timestamp' && !given.type.isInstant) {
    return [`${phrase(given, source)} has no zone, so a day starts at its own midnight.`];
  }
  if (!isInstant(given.type)) return undefined;
  const offsetsOfUtc = presentOffsets(zone).map((offset) => -offset);
  const inUtc = localStarts(0n, MICROSECONDS.day, offsetsOfUtc.reverse());
  return [
    `A day starts at midnight in ${name}, which is ${inUtc} UTC.`,
    ...onDayLengths(zone),
    ...(rounded
      ? ['If the clocks have changed since that midnight, this misses it by as much.']
      : []),
  ];
}

/** The local time that an instant is rounded to, where the result keeps the instant's offset. */
function roundedAtOwnOffset(node: Node): Expression | undefined {
  const past = node.kind === 'call' && node.name === 'subtractInterval' ? node.args[1] : undefined;
  const isStep = past?.kind === 'call' && past.name === 'timeBetween' && !hasPosition(past.span);
  return isStep ? past.args[1] : undefined;
}

/** A cast between the kinds of timestamp stays on the session's clocks, as does a shift on the way. */
function beforeCasts(time: Expression): Expression {
  const isStep = time.kind === 'call' && time.name === 'addUnits' && !hasPosition(time.span);
  if (isStep && time.args[0]) return beforeCasts(time.args[0]);
  return time.kind === 'cast' && isTemporal(time.operand.type) ? beforeCasts(time.operand) : time;
}

function timeCutToDays(node: Node): Expression | undefined {
  if (node.kind === 'cast' && node.type.kind === 'date') {
    return node.implicit ? undefined : node.operand;
  }
  // One written function may be lowered to several steps, of which only the last has its place.
  const isShift = node.kind === 'call' && node.name === 'addUnits';
  const step = node.kind === 'cast' ? node.operand : isShift ? node.args[0] : undefined;
  if (step !== undefined) return hasPosition(step.span) ? undefined : timeCutToDays(step);
  if (node.kind !== 'call') return undefined;
  const { name, field, pattern = [], args } = node;
  if (name === 'truncateTime' && field !== undefined) {
    return countsDays(field) ? args[0] : undefined;
  }
  const fields = pattern.flatMap((part) => (part.kind === 'number' ? [part.field] : []));
  const isDay = fields.includes('day') && !fields.some((it) => /hour|minute|second/i.test(it));
  return name === 'formatTime' && isDay ? args[0] : undefined;
}
