import { integer, text } from '#ir/build';
import { dateText, timestampText } from '#ir/calendar';
import type { Expression, Literal } from '#ir/target-tree';
import { fn, op, rawText } from '#target';

export function literal({ type, value }: Literal): Expression | undefined {
  if (typeof value === 'number') {
    const size = Math.abs(value);
    const digits = size === Infinity ? '9e999' : String(size).replace(/^\d+$/, '$&.0');
    return value < 0 ? op('negate', rawText(digits)) : rawText(digits);
  }
  // SQLite stops reading a statement at a NUL.
  if (type.kind === 'string' && typeof value === 'string' && value.includes('\0')) {
    const pieces = value.split('\0').flatMap((piece) => [fn('char', integer(0)), text(piece)]);
    return op('||', ...pieces.slice(1));
  }
  if (typeof value !== 'bigint') return undefined;
  if (type.kind === 'date') return text(dateText(Number(value)));
  if (type.kind === 'timestamp') return text(timestampText(value));
  return type.kind === 'interval' ? integer(value) : undefined;
}
