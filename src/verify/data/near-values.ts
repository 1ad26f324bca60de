// The values beside a given one that its column could hold too.
import { exact, narrowing } from '#interpret/exact';
import type { Value } from '#interpret/index';
import type { SqlType } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import type { Slot } from './slot.js';

export function valuesNear(value: Value, { type, counts }: Slot): Value[] {
  if (typeof value === 'boolean') return [!value];
  if (type.kind === 'string' && typeof value === 'string') return textsNear(value);
  if (typeof value !== 'number' && typeof value !== 'bigint') return [value];
  if (type.kind === 'float') {
    const near = [Number(value) + 1, Number(value) - 1, 0 - Number(value), 0];
    return type.bits === 32 ? near.map(Math.fround) : near;
  }
  const start = BigInt(value);
  const steps = stepsOf(type).flatMap((step) => [start + step, start - step]);
  const isNumber = (type.kind === 'integer' || type.kind === 'decimal') && !counts;
  const near = [...steps, ...(isNumber ? [-start, 0n, start * 2n] : [])].filter((it) =>
    fits(it, type),
  );
  return near.length > 0 ? near.map(exact) : [value];
}

/** So many steps up or down. A value that cannot move stays. */
export function movedBy(steps: number, value: Value, { type, disguise }: Slot): Value {
  if (disguise || value === null) return value;
  if (typeof value === 'string') return value + 'x'.repeat(Math.abs(steps));
  if (typeof value !== 'number' && typeof value !== 'bigint') return value;
  if (type.kind === 'float') return narrowing(type)(Number(value) + steps);
  const step = type.kind === 'timestamp' ? MICROSECONDS.second : (stepsOf(type).at(-1) ?? 0n);
  const moved = BigInt(value) + BigInt(steps) * step;
  return fits(moved, type) ? exact(moved) : value;
}

/** Those that `lower`, `upper` or a trim would make the same. */
export function spellings(text: string): string[] {
  return [inOtherCase(text), inOtherCase(text), ` ${text}`, `${text} `];
}

/** Only ASCII changes. */
function inOtherCase(text: string): string {
  return text.replace(/[a-z]/gi, (it) => (it < 'a' ? it.toLowerCase() : it.toUpperCase()));
}

/** A text that is not all ASCII is never cut. */
function textsNear(text: string): string[] {
  const otherCase = inOtherCase(text);
  const cuts = /^[!-~]*$/.test(text) ? [1, 2, 3].map((count) => text.slice(0, -count)) : [];
  const withinWord = cuts.slice(0, 2).map((cut) => `${cut}x`);
  return [
    otherCase,
    otherCase,
    `${text}x`,
    `${text}x`,
    `x${text}`,
    ` ${text}`,
    ...cuts,
    ...withinWord,
    '',
  ];
}

/** The first is the least difference between two values, and comes up most. */
export function stepsOf(type: SqlType): bigint[] {
  if (type.kind === 'integer' || type.kind === 'date') return [1n, 1n, 2n];
  if (type.kind === 'decimal') return [1n, 1n, 10n ** BigInt(type.scale)];
  if (type.kind !== 'timestamp') return [];
  const tick = 10n ** BigInt(6 - type.precision);
  return [tick, tick, MICROSECONDS.second, MICROSECONDS.hour, MICROSECONDS.day];
}

/** Whole numbers stay well within their type, so that no sum overflows on one side only. */
export function fits(value: bigint, type: SqlType): boolean {
  const size = value < 0n ? -value : value;
  if (type.kind === 'integer') return size < 2n ** BigInt(type.bits - 2);
  if (type.kind === 'decimal') return size < 10n ** BigInt(type.precision);
  const days = type.kind === 'date' ? value : value / MICROSECONDS.day;
  return days > FIRST_DAY && days < LAST_DAY;
}

/** The years 1000 to 9999, which every engine has. */
const [FIRST_DAY, LAST_DAY] = [-354_285n, 2_932_895n];
