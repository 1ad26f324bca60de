// An exported notebook has `-- MAGIC` before each line of a cell that starts with `%sql`.
import type { Span } from '#text';

const SQL_CELL = /^-- MAGIC +%sql\b.*(?:(?:\r\n|\r|\n)-- MAGIC\b.*)*/gm;
const PREFIX = /^-- MAGIC(?: +%sql\b)?/gm;

export interface RevealedText {
  /** With spaces for the prefixes, so that every position stays as it was. */
  readonly text: string;
  readonly cells: readonly Span[];
}

export function revealSqlCells(written: string): RevealedText {
  const cells: Span[] = [];
  const text = written.replace(SQL_CELL, (cell: string, start: number) => {
    if (followsMagic(written, start)) return cell;
    cells.push({ start, end: start + cell.length });
    return cell.replace(PREFIX, (prefix) => ' '.repeat(prefix.length));
  });
  return { text, cells };
}

/** Then the `%sql` is inside a cell of another kind, such as an example in Markdown. */
function followsMagic(text: string, lineStart: number): boolean {
  return lineStart > 1 && text.startsWith('-- MAGIC', text.lastIndexOf('\n', lineStart - 2) + 1);
}
