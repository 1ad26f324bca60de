import { text } from '#ir/build';
import { timestampText } from '#ir/calendar';
import type { Expression, Literal } from '#ir/target-tree';
import { DOUBLE } from '#ir/types';
import { castTo, fn, rawText } from '#target';

export function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'binary') return fn('to_binary', text(String(value)), text('HEX'));
  if (typeof value === 'number') {
    const written = String(value).replace('Infinity', 'inf');
    return /^[-\d.]+$/.test(written) ? rawText(written) : castTo(DOUBLE, text(written));
  }
  if (typeof value !== 'bigint') return undefined;
  // What the word TIMESTAMP means is a session parameter.
  if (type.kind === 'timestamp') return castTo(type, text(timestampText(value)));
  return type.kind === 'interval' ? rawText(String(value)) : undefined;
}
