// Whole-number arithmetic that stays in doubles while they are exact, and moves to BigInt beyond.
import { floorQuotient, floorRemainder } from '#ir/calendar';
import { powerOfTen, roundedQuotient } from '#ir/decimal';
import { describeType, type SqlType } from '#ir/types';
import { divisionByZero, overflow } from './failure.js';
import type { Exact } from './value.js';

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The one form of a whole number. */
export function exact(value: bigint): Exact {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** The one form of a finite double that has no fraction. Adding zero turns -0 into 0. */
export function exactFromWhole(value: number): Exact {
  return Number.isSafeInteger(value) ? value + 0 : BigInt(value);
}

export function add(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  return exact(BigInt(a) + BigInt(b));
}

export function subtract(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a - b)) return a - b;
  return exact(BigInt(a) - BigInt(b));
}

export function multiply(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a * b)) {
    return a * b + 0;
  }
  return exact(BigInt(a) * BigInt(b));
}

export function negate(value: Exact): Exact {
  return subtract(0, value);
}

export function absolute(value: Exact): Exact {
  return value < 0 ? negate(value) : value;
}

/** Has the sign of the dividend. */
export function remainder(a: Exact, b: Exact): Exact {
  if (b === 0) throw divisionByZero();
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  return exact(BigInt(a) % BigInt(b));
}

/** Rounds toward zero. */
export function divideTruncating(a: Exact, b: Exact): Exact {
  if (b === 0) throw divisionByZero();
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  return exact(BigInt(a) / BigInt(b));
}

/** Rounds halves away from zero. */
export function divideRounding(a: Exact, b: Exact): Exact {
  if (b === 0) throw divisionByZero();
  if (typeof a !== 'number' || typeof b !== 'number') {
    return exact(roundedQuotient(BigInt(a), BigInt(b)));
  }
  const awayFromZero = 2 * Math.abs(a % b) >= Math.abs(b) ? Math.sign(a) * Math.sign(b) : 0;
  return Math.trunc(a / b) + awayFromZero;
}

/** Rounds halves to the even neighbour. The divisor is positive. */
export function divideRoundingEven(a: Exact, b: Exact): Exact {
  const rounded = divideRounding(a, b);
  const isHalf = multiply(2, modulo(a, b)) === b;
  return isHalf && remainder(rounded, 2) !== 0 ? divideTruncating(a, b) : rounded;
}

/** Rounds down. The divisor is positive. */
export function divideFlooring(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') return Math.floor(a / b);
  return exact(floorQuotient(BigInt(a), BigInt(b)));
}

/** From zero up to the divisor, which is positive. */
export function modulo(a: Exact, b: Exact): Exact {
  if (typeof a !== 'number' || typeof b !== 'number') {
    return exact(floorRemainder(BigInt(a), BigInt(b)));
  }
  const rest = a % b;
  return rest < 0 ? rest + b : rest + 0;
}

/** The greatest multiple of `step` that is not above the value. */
export function floorTo(value: Exact, step: Exact): Exact {
  return subtract(value, modulo(value, step));
}

const POWERS_OF_TEN: Exact[] = [];

export function tenToThe(exponent: number): Exact {
  return (POWERS_OF_TEN[exponent] ??= exact(powerOfTen(exponent)));
}

/** A decimal's digits at another scale, with halves rounded away from zero. */
export function changeScale(digits: Exact, from: number, to: number): Exact {
  if (to === from) return digits;
  if (to > from) return multiply(digits, tenToThe(to - from));
  return divideRounding(digits, tenToThe(from - to));
}

/** The double nearest to a decimal. */
export function toDouble(digits: Exact, scale: number): number {
  if (scale === 0) return Number(digits);
  if (typeof digits === 'number' && scale <= 15) return digits / Number(tenToThe(scale));
  return Number(`${digits}e${-scale}`);
}

/** Gives a function that rounds a double to the width of the type, if that is a 32-bit float. */
export function narrowing(type: SqlType): (value: number) => number {
  return type.kind === 'float' && type.bits === 32 ? Math.fround : Number;
}

export function rangeTest(type: SqlType): (value: Exact) => boolean {
  const [least, greatest] = rangeOf(type);
  // Comparing a number with a BigInt is slow, and a safe integer compares the same with these.
  const [leastNumber, greatestNumber] = [Number(least), Number(greatest)];
  return (value) =>
    typeof value === 'number'
      ? value >= leastNumber && value <= greatestNumber
      : value >= least && value <= greatest;
}

/** Gives a function that passes on the values that fit the type, and fails on the rest. */
export function rangeCheck(type: SqlType): (value: Exact) => Exact {
  const fits = rangeTest(type);
  return (value) => {
    if (!fits(value)) throw overflow(describeType(type));
    return value;
  };
}

function rangeOf(type: SqlType): readonly [bigint, bigint] {
  if (type.kind === 'decimal') {
    const limit = powerOfTen(type.precision);
    return [1n - limit, limit - 1n];
  }
  const isCount = type.kind === 'date' || (type.kind === 'interval' && type.unit === 'month');
  const bits = type.kind === 'integer' ? type.bits : isCount ? 32 : 64;
  const limit = 1n << BigInt(bits - 1);
  return [-limit, limit - 1n];
}

export function isWhole(value: unknown): value is number | bigint {
  return typeof value === 'bigint' || Number.isInteger(value);
}
