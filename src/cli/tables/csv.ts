// Reads the records of delimited text with Papa Parse, and adds what it does not tell: the line of
// each record, and which cells were quoted, since only an unquoted one can be NULL.
import Papa from 'papaparse';

export interface Dialect {
  readonly separator: string;
  readonly nulls?: readonly string[];
  /** The space around an unquoted cell is layout, and not data. */
  readonly padded?: boolean;
}

export interface CsvRecord {
  readonly cells: readonly (string | null)[];
  /** The line on which the record starts. */
  readonly line: number;
  /** Nothing is written in it but separators. */
  readonly empty: boolean;
  /** A quote is not closed, or has text after it. The cells are then only a guess. */
  readonly malformed: boolean;
}

/** Papa Parse gets the text in pieces, so that the cells of a large file never all exist at once. */
const PIECE_CHARACTERS = 4096;
const QUOTED_TEXT = /"[^"]*(?:""[^"]*)*"(?!")/g;

export function* readRecords(text: string, dialect: Dialect): Generator<CsvRecord> {
  const cursor = new Cursor(text, dialect);
  const { newline } = cursor;
  const parser = new Papa.Parser({ delimiter: dialect.separator, newline, fastMode: false });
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

/** How many cells there are, up to the last that holds something. */
export function filledWidth({ cells }: CsvRecord): number {
  return cells.findLastIndex((cell) => cell?.trim()) + 1;
}

/** Follows the parser through the text. */
class Cursor {
  readonly newline: '\n' | '\r';
  position = 0;
  private line = 1;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {
    this.newline = text.includes('\n') ? '\n' : '\r';
  }

  endOfLine(from: number): number {
    const at = this.text.indexOf(this.newline, from);
    return at < 0 ? this.text.length : at;
  }

  passRecord(parsed: readonly string[]): CsvRecord {
    const { separator, nulls, padded } = this.dialect;
    const { line } = this;
    let empty = true;
    const cells = parsed.map((cell, index) => {
      const isLast = index === parsed.length - 1;
      if (this.text[this.position] === '"') {
        this.passQuoted(cell, isLast);
        empty = false;
        // A program that quotes every cell has no other way to write NULL.
        return cell === '' && nulls?.includes('""') ? null : cell;
      }
      this.position += cell.length + (isLast ? 1 : separator.length);
      let value = padded ? cell.trim() : cell;
      while (isLast && value.endsWith('\r')) value = value.slice(0, -1);
      empty &&= value === '';
      return value === '' || nulls?.includes(value) ? null : value;
    });
    this.line++;
    return { cells, line, empty, malformed: false };
  }

  /** Reading goes on only if the line closes its quotes, as a title may: "Q1" sales. */
  passMalformed(): CsvRecord {
    const end = this.endOfLine(this.position);
    const unquoted = this.text.slice(this.position, end).replaceAll(QUOTED_TEXT, '?');
    const cells = unquoted.split(this.dialect.separator);
    this.position = cells.some((cell) => cell.startsWith('"')) ? this.text.length : end + 1;
    return { cells, line: this.line++, empty: false, malformed: true };
  }

  private passQuoted(cell: string, isLast: boolean): void {
    const { separator } = this.dialect;
    // Each quote in the cell was written twice, and space may follow the closing one.
    const closed = this.position + cell.length + occurrences(cell, '"') + 2;
    this.position = isLast
      ? this.endOfLine(closed) + 1
      : this.text.indexOf(separator, closed) + separator.length;
    this.line += occurrences(cell, this.newline);
  }
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
