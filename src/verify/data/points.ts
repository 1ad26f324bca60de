// Numbers and times that stand on, and one tick either side of, the boundaries that a query cares about.
import { addMonths } from '#interpret/clock';
import { exact } from '#interpret/index';
import { floorRemainder, parseTimestamp } from '#ir/calendar';
import { MICROSECONDS } from '#ir/time';
import type { Dice } from './dice.js';
import { ONE, type Hints } from './slot.js';

const { day: DAY, hour: HOUR, minute: MINUTE, second: SECOND } = MICROSECONDS;

const LANDMARKS = [
  '2024-03-05 10:00:00',
  '2023-07-19 13:27:41',
  // Month ends, a leap day, and years whose first and last ISO weeks belong to a neighbour.
  '2024-01-31 00:00:00',
  '2024-02-29 00:00:00',
  '2023-03-31 12:00:00',
  '2021-01-01 00:00:00',
  '2024-12-31 00:00:00',
  // Clocks change in North America.
  '2024-03-10 07:00:00',
  // Division rounds the other way before 1970, and 32 bits of seconds end in 2038.
  '1970-01-01 00:00:00',
  '1969-12-31 21:00:00',
  '1965-06-15 08:30:00',
  '2040-06-01 00:00:00',
].map((text) => parseTimestamp(text) ?? 0n);

const FIRST_TIME = parseTimestamp('1583-01-01') ?? 0n;
const LAST_TIME = parseTimestamp('9990-01-01') ?? 0n;

/** Every engine has these times, and on the same calendar. */
export function isUsualTime(time: bigint): boolean {
  return time > FIRST_TIME && time < LAST_TIME;
}

/** Gives one more value each time that it is called, most of them near an earlier one. */
export type Walk = () => bigint;

/**
 * `tick` is the least difference between two values of the column. `inZone` turns a time into one
 * that matters in the session's zone.
 */
export function timeWalk(
  hints: Hints,
  tick: bigint,
  dice: Dice,
  inZone?: (time: bigint) => bigint,
): Walk {
  const literals = [...hints.times].filter(isUsualTime);
  const months = [...hints.monthSteps].filter((count) => count < 1200n);
  const grids = [...hints.grids];
  const steps = [...hints.timeSteps].filter((step) => step >= tick && step < 4000n * DAY);
  if (steps.length === 0 || dice.chance(0.15)) {
    const usual = [SECOND, MINUTE, 10n * MINUTE, HOUR, DAY, DAY, 7n * DAY, 30n * DAY];
    steps.push(dice.pick(usual.filter((step) => step >= tick)));
  }
  // Short steps keep several rows around one clock change.
  if (inZone && tick < DAY && dice.chance(0.4)) steps.push(dice.pick([20n * MINUTE, HOUR]));
  const nudge = dice.pick([tick, tick, SECOND > tick ? SECOND : tick]);
  const anchor = (): bigint => {
    const isZoned = inZone !== undefined && dice.chance(0.5);
    const isLiteral = literals.length > 0 && dice.chance(0.7);
    const usual = dice.pick(isLiteral ? literals : LANDMARKS);
    if (isLiteral && !isZoned) return usual;
    const time = isZoned ? inZone(usual) : usual;
    if (grids.length === 0 || dice.chance(isZoned ? 0.7 : 0.1)) return time;
    const { size, offset } = dice.pick(grids);
    return time - floorRemainder(time - offset, size);
  };
  const move = (from: bigint): bigint => {
    const sign = dice.chance(0.6) ? 1n : -1n;
    if (months.length > 0 && dice.chance(0.6)) {
      return BigInt(addMonths(exact(from), sign * dice.pick(months)));
    }
    return from + sign * stride(dice.pick(steps), tick, dice);
  };
  return walk(anchor, move, nudge, dice, 0.08);
}

export function numberWalk(hints: Hints, tick: bigint, dice: Dice, large?: bigint): Walk {
  const literals = [...hints.numbers];
  const steps = [...hints.numberSteps];
  const anchor = (): bigint => {
    if (large !== undefined && dice.chance(0.6)) return dice.pick([large, large, -large]);
    if (literals.length > 0 && dice.chance(0.6)) return dice.pick(literals);
    const whole = dice.pick([dice.between(-3, 3), dice.between(-9, 20), dice.between(1, 120)]);
    const fraction = dice.pick([0n, 500_000n, 500_000n, 250_000n, 125_000n, 750_000n]);
    return BigInt(whole) * ONE + fraction;
  };
  const move = (from: bigint): bigint => {
    const step = steps.length > 0 && dice.chance(0.85) ? dice.pick(steps) : ONE;
    return from + dice.pick([1n, -1n]) * stride(step, tick, dice);
  };
  return walk(anchor, move, tick, dice, steps.length > 0 ? 0.25 : 0.7);
}

/** Mostly one whole step. Otherwise two, none, or a part of one. */
function stride(step: bigint, tick: bigint, dice: Dice): bigint {
  if (dice.chance(0.75)) return step * dice.pick([1n, 1n, 1n, 1n, 2n, 0n]);
  const part = (step * BigInt(dice.between(1, 15))) / 8n;
  return part - (part % (part > 8n * ONE && tick < ONE ? ONE : tick));
}

function walk(
  anchor: () => bigint,
  move: (from: bigint) => bigint,
  nudge: bigint,
  dice: Dice,
  jumpChance: number,
): Walk {
  // The exact points are kept, so that a nudge does not throw all later ones off the boundaries.
  const visited: bigint[] = [];
  return () => {
    const isJump = visited.length === 0 || dice.chance(jumpChance);
    const point = isJump ? anchor() : move(dice.pick(visited));
    visited.push(point);
    return point + dice.pick([0n, 0n, 0n, 0n, nudge, -nudge]);
  };
}
