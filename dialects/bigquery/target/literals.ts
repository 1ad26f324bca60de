import { text } from '#ir/build';
import { timestampText } from '#ir/calendar';
import { decimalText } from '#ir/decimal';
import type { Expression, Literal } from '#ir/target-tree';
import { DOUBLE } from '#ir/types';
import { castTo, fn, form, rawText } from '#target';
import { decimalName } from './numbers.js';

export function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'binary') return fn('from_hex', text(String(value)));
  if (typeof value === 'number') {
    const written = String(value).replace('Infinity', 'inf');
    if (!Number.isFinite(value)) return castTo(DOUBLE, text(written));
    const spelled = /[.e]/.test(written) ? written : `${written}.0`;
    return rawText(value < 0 ? `(${spelled})` : spelled);
  }
  if (typeof value !== 'bigint') return undefined;
  if (type.kind === 'timestamp') return form`DATETIME ${text(timestampText(value))}`;
  if (type.kind === 'interval') return rawText(String(value));
  // A bare number with a point is a float.
  if (type.kind !== 'decimal') return undefined;
  return form`${decimalName(type)} ${text(decimalText(value, type.scale))}`;
}
