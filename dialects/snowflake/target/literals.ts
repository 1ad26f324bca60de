import { text } from '../../../src/ir/build.js';
import { timestampText } from '../../../src/ir/calendar.js';
import type { Expression, Literal } from '../../../src/ir/target-tree.js';
import { DOUBLE } from '../../../src/ir/types.js';
import { castTo, fn, rawText } from '../../../src/target/native.js';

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
