import { cannotHold, postgresStyleLiteral, quoteWith, quoteWithEscapeString } from '#common/syntax';
import { integer, text } from '#ir/build';
import type { Expression, Literal } from '#ir/target-tree';
import { fn, rawText } from '#target';

/** DuckDB reads the escapes of `E'...'` in a value alone: not in a COMMENT or a struct's key. */
export function quoteText(value: string): string {
  if (value.includes('\0')) cannotHold('DuckDB', 'the NUL character here', 'Leave it out.');
  return quoteWith("'")(value);
}

export function literal(node: Literal): Expression | undefined {
  // The parser would take a NUL for the end of the statement.
  if (node.type.kind === 'string' && String(node.value).includes('\0')) {
    const pieces = String(node.value)
      .split('\0')
      .flatMap((piece) => [fn('chr', integer(0)), text(piece)]);
    return fn('concat', ...pieces.slice(1));
  }
  if (node.type.kind === 'string' && /[\n\r\t]/.test(String(node.value))) {
    return rawText(quoteWithEscapeString(String(node.value)));
  }
  return node.type.kind === 'binary'
    ? fn('unhex', text(String(node.value)))
    : postgresStyleLiteral(node);
}
