// Keeps a `sequence` between two cells short. One of minutes between any two times would be huge.
import type { Value } from '#interpret/index';
import { at, type List } from '#interpret/value';
import { MICROSECONDS } from '#ir/time';
import { isMonthInterval } from '#ir/types';
import type { Dice } from '../dice.js';
import type { Term } from './terms.js';

const LONGEST = 200;

/** In the units of its bounds. A month is only estimated. */
function stepOf(args: readonly Term[], values: List): number {
  const [bound, step] = [at(args, 0).type, at(args, 2).type];
  const day = Number(MICROSECONDS.day);
  const length = Number(values[2] ?? 1) * (isMonthInterval(step) ? 31 * day : 1);
  return step.kind === 'interval' && bound.kind === 'date' ? Math.ceil(length / day) : length;
}

export function isTooLong(args: readonly Term[], values: List): boolean {
  const span = Number(values[1]) - Number(values[0]);
  return !values.includes(null) && span / stepOf(args, values) > LONGEST;
}

/** One bound anew, a few steps from the other. */
export function shortBounds(
  args: readonly Term[],
  values: List,
  dice: Dice,
): (Value | undefined)[] {
  const length = stepOf(args, values) * dice.between(1, 4);
  const movesFirst = at(args, 0).isFree && (!at(args, 1).isFree || dice.chance(0.5));
  return movesFirst ? [Number(values[1]) - length] : [undefined, Number(values[0]) + length];
}
