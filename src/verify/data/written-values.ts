// The values that a literal in SQL text could mean for a column.
import { exact } from '#interpret/exact';
import type { Value } from '#interpret/index';
import { floorRemainder, parseTimestamp } from '#ir/calendar';
import { parseDecimal, rescale } from '#ir/decimal';
import type { SqlType } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { scaleOf } from '#ir/types';
import { fits } from './near-values.js';
import { isUsualTime } from './points.js';
import { likeSamples } from './text-hints.js';

/** A text may be a LIKE pattern. */
export function valuesWritten(literal: string, type: SqlType): Value[] {
  if (type.kind === 'string') {
    return literal.includes('%') ? likeSamples(literal, '\\') : [literal];
  }
  if (type.kind === 'date' || type.kind === 'timestamp') {
    const time = literal.includes('-') ? parseTimestamp(literal) : undefined;
    if (time === undefined || !isUsualTime(time)) return [];
    const tick = type.kind === 'date' ? MICROSECONDS.day : 10n ** BigInt(6 - type.precision);
    const whole = time - floorRemainder(time, tick);
    return [exact(type.kind === 'date' ? whole / tick : whole)];
  }
  const number = /^-?[\d.]{1,40}$/.test(literal) ? parseDecimal(literal) : undefined;
  if (number === undefined) return [];
  if (type.kind === 'float') return [type.bits === 32 ? Math.fround(+literal) : +literal];
  if (type.kind !== 'integer' && type.kind !== 'decimal') return [];
  const digits = rescale(number.digits, number.scale, scaleOf(type));
  return fits(digits, type) ? [exact(digits)] : [];
}
