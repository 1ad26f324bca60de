import { integer } from '../../../src/ir/build.js';
import type { Expression, Literal } from '../../../src/ir/target-tree.js';

const ESCAPES = new Map([
  ['\\', '\\\\'],
  ["'", "''"],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
  ['\0', '\\0'],
  ['\x1a', '\\Z'],
]);

export function quoteText(value: string): string {
  return `'${[...value].map((character) => ESCAPES.get(character) ?? character).join('')}'`;
}

export function literal({ type, value }: Literal): Expression | undefined {
  return type.kind === 'interval' && typeof value === 'bigint' ? integer(value) : undefined;
}
