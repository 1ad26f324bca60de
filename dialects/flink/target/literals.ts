import { quoteWith } from '#common/syntax';
import { text } from '#ir/build';
import { decimalText } from '#ir/decimal';
import type { Expression, Literal } from '#ir/target-tree';
import { MICROSECONDS, wholeUnits } from '#ir/time';
import { castTo, form, rawText } from '#target';

/** A leading field of more than two digits must declare how many it has. */
function interval(count: string, unit: string): Expression {
  const digits = /\d+/.exec(count)?.[0].length ?? 1;
  return form`INTERVAL ${text(count)} ${digits > 2 ? `${unit}(${digits})` : unit}`;
}

/** Flink's intervals count whole milliseconds, and only days may run to more than three digits. */
function durationLiteral(microseconds: bigint): Expression | undefined {
  const { count, unit } = wholeUnits(microseconds);
  const size = microseconds < 0n ? -microseconds : microseconds;
  if (unit === 'microsecond') return undefined;
  if (unit === 'millisecond' && size < 100n * MICROSECONDS.second) {
    return interval(decimalText(count, 3), 'SECOND');
  }
  const isShort = count > -100n && count < 100n;
  if (unit === 'day' || isShort) return interval(String(count), unit.toUpperCase());
  const days = String(size / MICROSECONDS.day);
  const clock = new Date(Number((size % MICROSECONDS.day) / 1000n)).toISOString().slice(11, 23);
  const value = `${microseconds < 0n ? '-' : ''}${days} ${clock.replace('.000', '')}`;
  return form`${interval(value, 'DAY')} TO SECOND`;
}

function monthsLiteral(months: bigint): Expression {
  if (months % 12n === 0n && months !== 0n) return interval(String(months / 12n), 'YEAR');
  if (months > -100n && months < 100n) return interval(String(months), 'MONTH');
  const size = months < 0n ? -months : months;
  return form`${interval(`${months < 0n ? '-' : ''}${size / 12n}-${size % 12n}`, 'YEAR')} TO MONTH`;
}

export function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'string' && /[\p{Cc}\uffff]/u.test(String(value))) {
    return unicodeString(String(value));
  }
  if (type.kind === 'interval' && typeof value === 'bigint') {
    return type.unit === 'month' ? monthsLiteral(value) : durationLiteral(value);
  }
  // Flink reads a number without a point as a BIGINT at most.
  if (type.kind === 'decimal' && typeof value === 'bigint' && BigInt.asIntN(64, value) !== value) {
    return castTo(type, text(decimalText(value, type.scale)));
  }
  const isSpecial = typeof value === 'number' && !Number.isFinite(value);
  return isSpecial ? castTo(type, text(String(value))) : undefined;
}

/** A Unicode string keeps text on one line. Flink takes it as a value, but not as a COMMENT. */
function unicodeString(value: string): Expression {
  const escape = (it: string): string =>
    `\\${it.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return rawText(`U&${quoteText(value.replace(/[\p{Cc}\uffff\\]/gu, escape))}`);
}

export const quoteText = quoteWith("'");
