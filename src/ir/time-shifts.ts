// A time plus a length, written as a person would: a negative constant is subtracted.
import { call, duration, literal } from './build.js';
import { exactValue } from './properties.js';
import type { Expression } from './target-tree.js';

export function plusInterval(time: Expression, interval: Expression, type = time.type): Expression {
  const length = exactValue(interval) ?? 0n;
  if (length >= 0n) return call('addInterval', [time, interval], type);
  return call('subtractInterval', [time, literal(-length, interval.type)], type);
}

export function later(time: Expression, microseconds: bigint, type = time.type): Expression {
  return microseconds === 0n ? time : plusInterval(time, duration(microseconds), type);
}
