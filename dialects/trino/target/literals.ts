import { quoteWith } from '#common/syntax';
import { text } from '#ir/build';
import { decimalText } from '#ir/decimal';
import type { Expression, Literal } from '#ir/target-tree';
import { MICROSECONDS, wholeUnits } from '#ir/time';
import { castTo, fn, form, op } from '#target';

/** Undefined for a length finer than a millisecond, which no interval holds. */
function intervalLiteral(microseconds: bigint): Expression | undefined {
  const { count, unit } = wholeUnits(microseconds);
  if (unit === 'microsecond') return undefined;
  if (unit !== 'millisecond') return form`INTERVAL ${text(String(count))} ${unit.toUpperCase()}`;
  return form`INTERVAL ${text(decimalText(microseconds / MICROSECONDS.millisecond, 3))} SECOND`;
}

export function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'interval' && typeof value === 'bigint') {
    if (type.unit === 'microsecond') return intervalLiteral(value);
    return form`INTERVAL ${text(String(value))} MONTH`;
  }
  if (typeof value === 'bigint' && type.kind === 'decimal' && type.scale === 0) {
    // Without the word, it is an integer too large to read.
    return BigInt.asIntN(64, value) === value ? undefined : form`DECIMAL ${text(String(value))}`;
  }
  if (typeof value !== 'number') return undefined;
  if (type.kind === 'float' && type.bits === 32) return castTo(type, text(String(value)));
  if (Number.isFinite(value)) return undefined;
  if (Number.isNaN(value)) return fn('nan');
  return value > 0 ? fn('infinity') : op('negate', fn('infinity'));
}

/** Text with a line break or a tab becomes a Unicode string, which keeps it on one line. */
export function quoteText(value: string): string {
  const quoted = quoteWith("'")(value);
  if (!/[\n\r\t\0]/.test(value)) return quoted;
  const escape = (character: string): string =>
    character === '\\' ? '\\\\' : `\\${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `U&${quoted.replace(/[\\\n\r\t\0]/g, escape)}`;
}
