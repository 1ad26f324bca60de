// Values that lie on a line: their neighbours, and the argument at which a function reaches a value.
import { narrowing, rangeTest } from '#interpret/exact';
import { compareValues, displayText, exact, type Exact, type Value } from '#interpret/index';
import { parseTimestamp } from '#ir/calendar';
import { MICROSECONDS } from '#ir/time';
import { isNumeric, isTemporal, TIMESTAMP, type SqlType } from '#ir/types';
import type { Dice } from '../dice.js';
import { isUsualTime } from '../points.js';
import { FAILS, type Order, type Outcome } from './terms.js';

/** Floats move in eighths, which add up exactly in any order. */
const FLOAT_TICKS = 8;
const FINE_FLOAT_TICKS = 4096;
const MOST_DOUBLINGS = 100;

export function isOnLine(type: SqlType): boolean {
  return isNumeric(type) || isTemporal(type) || type.kind === 'interval';
}

/** Counts a type's values in ticks. */
interface Line {
  readonly position: (value: Value) => bigint;
  /** Undefined beyond the type's range. */
  readonly value: (position: bigint) => Value | undefined;
}

function lineOf(type: SqlType, floatTicks: number): Line {
  if (type.kind === 'float') {
    return {
      position: (it) => (Number.isFinite(it) ? BigInt(Math.round(Number(it) * floatTicks)) : 0n),
      value: (position) => narrowing(type)(Number(position) / floatTicks),
    };
  }
  const tick = type.kind === 'timestamp' ? 10n ** BigInt(6 - Math.min(6, type.precision)) : 1n;
  const isInRange = rangeTest(type);
  const fits = (value: bigint): boolean => {
    if (isTemporal(type))
      return isUsualTime(type.kind === 'date' ? value * MICROSECONDS.day : value);
    return type.kind === 'interval' ? BigInt.asIntN(60, value) === value : isInRange(value);
  };
  return {
    position: (value) => BigInt(value as Exact) / tick,
    value: (position) => (fits(position * tick) ? exact(position * tick) : undefined),
  };
}

/** A value on that side of another: the next one, or else one a little further. */
export function beside(
  value: Value,
  type: SqlType,
  side: -1 | 1,
  isNext: boolean,
  dice: Dice,
): Value | undefined {
  if (typeof value === 'boolean') return value === side < 0 ? !value : undefined;
  if (type.kind === 'string') return textBeside(value as string, side, dice);
  if (!isOnLine(type)) return undefined;
  if (type.kind === 'float') {
    const number = value as number;
    const isFine = number * FLOAT_TICKS !== Math.round(number * FLOAT_TICKS) || dice.chance(0.1);
    const tick = Math.max(
      1 / (isFine ? FINE_FLOAT_TICKS : FLOAT_TICKS),
      Math.abs(number) / 2 ** 20,
    );
    const step = isNext ? tick : Math.max(tick, dice.pick([0.5, 1, 3, 10, 25]));
    return narrowing(type)(number + side * step);
  }
  const line = lineOf(type, FLOAT_TICKS);
  const far = line.position(dice.pick(usualSteps(type)));
  return line.value(line.position(value) + BigInt(side) * (isNext || far === 0n ? 1n : far));
}

function usualSteps(type: SqlType): bigint[] {
  const { second, minute, hour, day } = MICROSECONDS;
  const isTime = type.kind === 'timestamp' || (type.kind === 'interval' && type.unit !== 'month');
  if (isTime) return [second, 7n * minute, hour, 5n * hour, day, 3n * day + hour];
  const unit = type.kind === 'decimal' ? 10n ** BigInt(type.scale) : 1n;
  return [1n, 2n, 3n, 7n, 20n].map((count) => count * unit);
}

/** Text that is a time or a number stays one, since the query may also convert it. */
function textBeside(text: string, side: -1 | 1, dice: Dice): string | undefined {
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? parseTimestamp(text) : undefined;
  if (time !== undefined) {
    const step = text.length > 10 ? MICROSECONDS.second : MICROSECONDS.day;
    const moved = displayText(exact(time + BigInt(side) * step), TIMESTAMP);
    return text.length > 10
      ? moved.slice(0, 10) + text.charAt(10) + moved.slice(11)
      : moved.slice(0, 10);
  }
  const last = text.at(-1) ?? '';
  if (/[1-8b-yB-Y]/.test(last) || (side > 0 ? /[0aA]/ : /[9zZ]/).test(last)) {
    return text.slice(0, -1) + String.fromCharCode(last.charCodeAt(0) + side);
  }
  if (side > 0) return text + (/\d/.test(last) ? '0' : dice.pick(['a', 'x']));
  return text === '' ? undefined : [...text].slice(0, -1).join('');
}

export interface Reached {
  readonly argument: Value;
  /** The side of `argument` on which further values will do, where the wish had such a side. */
  readonly lean: Order;
}

/**
 * Finds where a function gets to the wanted value, by steps that double and then by bisection. Of
 * a stretch that gives it, as a day does for `date_trunc`, it mostly takes an end. Where the function
 * jumps over the value, it takes the nearest on the side of `lean`, if that is not 0.
 */
export function reach(
  compute: (argument: Value) => Outcome,
  type: SqlType,
  from: Value,
  wanted: Value,
  lean: Order,
  dice: Dice,
): Reached | undefined {
  for (const floatTicks of type.kind === 'float' ? [FLOAT_TICKS, FINE_FLOAT_TICKS] : [1]) {
    const line = lineOf(type, floatTicks);
    const orderAt = (position: bigint): number | undefined => {
      const argument = line.value(position);
      const result = argument === undefined ? null : compute(argument);
      if (result === null || result === FAILS || Number.isNaN(result)) return undefined;
      return Math.sign(compareValues(result, wanted));
    };
    let start = line.position(from);
    if (orderAt(start) === undefined) start = BigInt(floatTicks);
    const order = orderAt(start);
    if (order === undefined) return undefined;
    if (order === 0) return { argument: line.value(start) ?? null, lean: 0 };
    for (const direction of dice.shuffled([1n, -1n])) {
      const near = firstWhere((it) => orderAt(it) !== order, start, direction);
      const found = near === undefined ? undefined : orderAt(near);
      if (near === undefined || found === undefined) continue;
      let position = near;
      const onward = (lean === -order ? direction : -direction) as bigint;
      if (found === 0) {
        const past = firstWhere((it) => orderAt(it) !== 0, near, direction);
        const far = past === undefined ? near : past - direction;
        // The end that is nearest to failing is the one that tells most.
        const edge = lean === 0 ? dice.pick([near, far]) : onward === direction ? near : far;
        position = dice.chance(lean === 0 ? 0.65 : 0.9)
          ? edge
          : near + ((far - near) * BigInt(dice.between(1, 7))) / 8n;
      } else if (lean === 0) continue;
      else if (found !== lean) position = near - direction;
      const argument = line.value(position) ?? null;
      return { argument, lean: lean === 0 ? 0 : (Number(onward) as Order) };
    }
  }
  return undefined;
}

function firstWhere(
  holds: (position: bigint) => boolean,
  start: bigint,
  direction: bigint,
): bigint | undefined {
  let [before, after] = [0n, 1n];
  for (let doublings = 0; !holds(start + direction * after); doublings++) {
    if (doublings > MOST_DOUBLINGS) return undefined;
    [before, after] = [after, after * 2n];
  }
  while (after - before > 1n) {
    const middle = (before + after) / 2n;
    if (holds(start + direction * middle)) after = middle;
    else before = middle;
  }
  return start + direction * after;
}
