// Reads delimited text with Papa Parse. A record keeps where its cells are, and not the parser's
// strings: those take several times the memory, and do not tell a quoted cell from a NULL.
import Papa from 'papaparse';

export interface Dialect {
  readonly separator: string;
  readonly nulls?: readonly string[];
  /** The space around an unquoted cell is layout, and not data. */
  readonly padded?: boolean;
}

export interface CsvRecord {
  /** Where each cell starts in the text, and then where one more would, after a separator. */
  readonly starts: readonly number[];
  /** The line on which the record starts. */
  readonly line: number;
  /** A quote is not closed, or has text after it. The cells are then only a guess. */
  readonly malformed: boolean;
}

/** Papa Parse gets the text in pieces, so that the cells of a large file never all exist at once. */
const PIECE_CHARACTERS = 4096;
const QUOTE = '"'.charCodeAt(0);
const CARRIAGE_RETURN = '\r'.charCodeAt(0);
const QUOTED_TEXT = /"[^"]*(?:""[^"]*)*"(?!")/g;

export function* readRecords(text: string, separator: string): Generator<CsvRecord> {
  const cursor = new Cursor(text, separator);
  const { newline } = cursor;
  const parser = new Papa.Parser({ delimiter: separator, newline, fastMode: false });
  let size = PIECE_CHARACTERS;
  while (cursor.position < text.length) {
    const start = cursor.position;
    const end = cursor.endOfLine(start + size);
    // The parser leaves out a last record whose quote is still open.
    const piece = text.slice(start, end) + newline;
    const { data, errors } = parser.parse(piece, 0, true) as Papa.ParseResult<string[]>;
    const [error] = errors;
    for (const cells of data.slice(0, error?.row)) {
      if (cursor.position < text.length) yield cursor.passRecord(cells);
    }
    const isNeverClosed = data.length === 0 && end === text.length;
    if (error !== undefined || isNeverClosed) yield cursor.passMalformed();
    size = cursor.position === start ? 2 * size : PIECE_CHARACTERS;
  }
}

/** The cells as they are written, with any quotes. */
export function writtenCells(text: string, { starts }: CsvRecord, separator: string): string[] {
  return starts.slice(1).map((next, index) => text.slice(starts[index], next - separator.length));
}

/** What a written cell holds. An unquoted cell that is empty, or is one of `nulls`, is null. */
export function cellValue(written: string, { nulls, padded }: Dialect): string | null {
  if (written === '') return null;
  if (written.charCodeAt(0) === QUOTE) {
    const closing = written.lastIndexOf('"');
    const inner = closing === 0 ? written : written.slice(1, closing);
    // A program that quotes every cell has no other way to write NULL.
    if (inner === '' && nulls?.includes('""')) return null;
    return inner.includes('"') ? inner.replaceAll('""', '"') : inner;
  }
  const cell = padded ? written.trim() : written;
  return cell === '' || nulls?.includes(cell) ? null : cell;
}

/** How many cells there are, up to the last that holds something. */
export function filledWidth(written: readonly string[], dialect: Dialect): number {
  return written.findLastIndex((cell) => cellValue(cell, dialect)?.trim()) + 1;
}

/** Follows the parser through the text, which it can do by the lengths of the cells. */
class Cursor {
  readonly newline: '\n' | '\r';
  position = 0;
  private line = 1;

  constructor(
    private readonly text: string,
    private readonly separator: string,
  ) {
    this.newline = text.includes('\n') ? '\n' : '\r';
  }

  endOfLine(from: number): number {
    const at = this.text.indexOf(this.newline, from);
    return at < 0 ? this.text.length : at;
  }

  passRecord(cells: readonly string[], malformed = false): CsvRecord {
    const { text, separator, line } = this;
    const starts = new Array<number>(cells.length + 1);
    let [start, end] = [this.position, this.position];
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index] as string;
      if (index > 0) start = end + separator.length;
      starts[index] = start;
      const isQuoted = text.charCodeAt(start) === QUOTE && !malformed;
      end = isQuoted
        ? this.passQuoted(start, cell, index === cells.length - 1)
        : start + cell.length;
    }
    this.position = end + 1;
    this.line++;
    while (end > start && text.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
    starts[cells.length] = end + separator.length;
    return { starts, line, malformed };
  }

  /** Reading goes on only if the line closes its quotes, as a title may: "Q1" sales. */
  passMalformed(): CsvRecord {
    const written = this.text.slice(this.position, this.endOfLine(this.position));
    const masked = written.replace(QUOTED_TEXT, (quoted) => '?'.repeat(quoted.length));
    const cells = masked.split(this.separator);
    const record = this.passRecord(cells, true);
    if (cells.some((cell) => cell.startsWith('"'))) this.position = this.text.length;
    return record;
  }

  /** Gives the position of the separator or the line end that follows the cell. */
  private passQuoted(start: number, cell: string, isLast: boolean): number {
    this.line += occurrences(cell, this.newline);
    // Each quote in the cell was written twice, and space may follow the closing one.
    const closed = start + cell.length + occurrences(cell, '"') + 2;
    return isLast ? this.endOfLine(closed) : this.text.indexOf(this.separator, closed);
  }
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
