// Which times a region's clocks show twice, and whether a value can be one of them.
import { exactValue } from '#ir/inspect';
import type { Lineage } from '#ir/lineage';
import { isMidnight } from '#ir/midnights';
import type { Expression, Phase } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { clockChanges, DAY_SECONDS, startOfYear, type ClockChange } from '#ir/time-zone';
import { FIRST_YEAR_OF_REPEATS } from '#ir/zone-days';

/** By this year, each region has shown every kind of change that its rules hold. */
const LAST_YEAR = 2040;

export function recentChanges(region: string): ClockChange[] {
  return clockChanges(region, startOfYear(FIRST_YEAR_OF_REPEATS), startOfYear(LAST_YEAR));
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
      Math.ceil((at + after - seconds) / DAY_SECONDS) * DAY_SECONDS + seconds < at + before,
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
