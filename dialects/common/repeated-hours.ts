// Which times a region's clocks show twice, and whether a value can be one of them.
import type { Lineage } from '#ir/lineage';
import { exactValue } from '#ir/inspect';
import type { Call, Expression, Phase } from '#ir/target-tree';
import { isCalendarUnit, MICROSECONDS, type PatternPart, type TimeField } from '#ir/time';
import { clockChanges, startOfYear, type ClockChange } from '#ir/time-zone';

const DAY = 86_400;

/** Nearly every region has repeated some odd hour before this year, so those are not looked for. */
export const FIRST_YEAR = 2000;
/** By this year, each region has shown every kind of change that its rules hold. */
const LAST_YEAR = 2040;

export function recentChanges(region: string): ClockChange[] {
  return clockChanges(region, startOfYear(FIRST_YEAR), startOfYear(LAST_YEAR));
}

/** The changes after which the region's clocks may show this zoneless time again. */
export function setbacksOver(
  time: Expression,
  region: string,
  lineage: Lineage<Phase>,
): ClockChange[] {
  const setbacks = recentChanges(region).filter(({ before, after }) => after < before);
  const past = pastMidnight(time, lineage);
  if (past === undefined) return setbacks;
  const seconds = Number(past) / Number(MICROSECONDS.second);
  return setbacks.filter(
    ({ at, before, after }) =>
      Math.ceil((at + after - seconds) / DAY) * DAY + seconds < at + before,
  );
}

/** How long after a midnight each value lies, where that is constant, as for a daily window's end. */
function pastMidnight(given: Expression, lineage: Lineage<Phase>): bigint | undefined {
  if (isMidnight(given, lineage)) return 0n;
  const time = lineage.origin(given);
  if (time.kind !== 'call' || !['addInterval', 'subtractInterval'].includes(time.name))
    return undefined;
  const [start, interval] = time.args;
  const countsMonths = interval?.type.kind === 'interval' && interval.type.unit === 'month';
  const length = countsMonths ? 0n : exactValue(interval);
  const past = start && pastMidnight(start, lineage);
  if (past === undefined || length === undefined) return undefined;
  return time.name === 'addInterval' ? past + length : past - length;
}

/** Whether each value of a zoneless time is the start of a day, or NULL. */
function isMidnight(given: Expression, lineage: Lineage<Phase>): boolean {
  const time = lineage.origin(given);
  const holds = (part: Expression | undefined): boolean =>
    part !== undefined && isMidnight(part, lineage);
  if (time.type.kind === 'date' || time.type.kind === 'null') return true;
  switch (time.kind) {
    case 'literal':
      return time.type.kind === 'timestamp' && isWholeDays(exactValue(time) ?? 0n);
    case 'cast':
      return holds(time.operand);
    case 'case':
      return [...time.arms.map(({ then }) => then), time.otherwise ?? []].flat().every(holds);
    case 'aggregate':
    case 'window':
      return (time.name === 'min' || time.name === 'max') && holds(time.args[0]);
    case 'call':
      return givesMidnight(time, holds);
    default:
      return false;
  }
}

function givesMidnight(node: Call, holds: (part: Expression | undefined) => boolean): boolean {
  const [first, second] = node.args;
  switch (node.name) {
    case 'truncateTime':
      return countsDays(node.field);
    case 'parseTime':
      return node.pattern?.every(isOfDate) ?? false;
    case 'addUnits':
      return countsDays(node.field) && holds(first);
    case 'addInterval':
    case 'subtractInterval':
      return second !== undefined && spansDays(second) && holds(first);
    case 'coalesce':
    case 'greatest':
    case 'least':
      return node.args.every(holds);
    default:
      return false;
  }
}

function isWholeDays(microseconds: bigint): boolean {
  return microseconds % MICROSECONDS.day === 0n;
}

function countsDays(field: TimeField | undefined): boolean {
  return field !== undefined && (field === 'day' || field === 'week' || isCalendarUnit(field));
}

function spansDays(interval: Expression): boolean {
  if (interval.type.kind === 'interval' && interval.type.unit === 'month') return true;
  if (interval.kind === 'call' && interval.name === 'toInterval') return countsDays(interval.field);
  const length = exactValue(interval);
  return length !== undefined && isWholeDays(length);
}

function isOfDate(part: PatternPart): boolean {
  if (part.kind === 'number') return !/^(hour|minute|second)/.test(part.field);
  return part.kind === 'text' || part.kind === 'name';
}
