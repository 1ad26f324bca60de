import { LINE_ESCAPES } from '#common/syntax';
import { text } from '#ir/build';
import type { Expression, Literal } from '#ir/target-tree';
import { spokenDuration } from '#ir/time';
import { castTo, keyword } from '#target';

export function spelledInterval(count: bigint, unit: string): Expression {
  return keyword(
    `INTERVAL ${count} ${unit.toUpperCase()}${count === 1n || count === -1n ? '' : 'S'}`,
  );
}

export function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'interval' && typeof value === 'bigint') {
    if (type.unit !== 'month') return keyword(`INTERVAL ${spokenDuration(value).toUpperCase()}`);
    const isYears = value !== 0n && value % 12n === 0n;
    return isYears ? spelledInterval(value / 12n, 'year') : spelledInterval(value, 'month');
  }
  if (typeof value !== 'number') return undefined;
  const isPlain = Number.isFinite(value) && type.kind === 'float' && type.bits === 64;
  return isPlain ? undefined : castTo(type, text(String(value)));
}

const ESCAPES: typeof LINE_ESCAPES = { ...LINE_ESCAPES, '\0': '\\u0000' };

/** Spark puts a setting in the place of `${name}` even inside quotes, unless the brace is escaped. */
export function quoteText(value: string): string {
  return `'${value.replace(/[\\'\n\r\t\0]|(?<=\$)\{/g, (it) => ESCAPES[it] ?? `\\${it}`)}'`;
}
