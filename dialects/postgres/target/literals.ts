import { cannotHold, postgresStyleLiteral, quoteWithEscapeString } from '#common/syntax';
import { text } from '#ir/build';
import type { Expression, Literal } from '#ir/target-tree';
import { fn } from '#target';

export function literal(node: Literal): Expression | undefined {
  if (node.type.kind !== 'binary') return postgresStyleLiteral(node);
  return fn('decode', text(String(node.value)), text('hex'));
}

export function quoteText(value: string): string {
  if (!value.includes('\0')) return quoteWithEscapeString(value);
  const help = 'Use another character, or binary.';
  return cannotHold('PostgreSQL', 'text that holds the NUL character', help);
}
