import { LINE_ESCAPES } from '#common/syntax';
import { integer } from '#ir/build';
import type { Expression, Literal } from '#ir/target-tree';

const ESCAPES: typeof LINE_ESCAPES = {
  ...LINE_ESCAPES,
  '\\': '\\\\',
  "'": "''",
  '\0': '\\0',
  '\x1a': '\\Z',
};

export function quoteText(value: string): string {
  return `'${[...value].map((character) => ESCAPES[character] ?? character).join('')}'`;
}

export function literal({ type, value }: Literal): Expression | undefined {
  return type.kind === 'interval' && typeof value === 'bigint' ? integer(value) : undefined;
}
