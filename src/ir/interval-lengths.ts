// How an interval compares with a day, as far as its form shows.
import { exactValue } from './properties.js';
import type { Expression } from './target-tree.js';
import { countsDays, MICROSECONDS } from './time.js';
import { isMonthInterval } from './types.js';

/** Whether it is a constant of less than a day, in either direction. */
export function isWithinDay(interval: Expression | undefined): boolean {
  if (interval?.type.kind !== 'interval' || isMonthInterval(interval.type)) return false;
  const length = exactValue(interval);
  return length !== undefined && length < MICROSECONDS.day && length > -MICROSECONDS.day;
}

/** Months count as whole days. */
export function isWholeDays(interval: Expression): boolean {
  if (isMonthInterval(interval.type)) return true;
  if (interval.kind === 'call' && interval.name === 'toInterval') return countsDays(interval.field);
  const length = exactValue(interval);
  return length !== undefined && length % MICROSECONDS.day === 0n;
}
