// Finds the CREATE TABLE statements in a dump, which also holds functions, grants, data and the
// frames of a console, and cuts each into its columns.
import { scan } from '#syntax/scanner';

export interface DumpedTable {
  readonly name: readonly string[];
  /** What stands between the commas of its brackets: columns, keys and constraints. */
  readonly elements: readonly (readonly string[])[];
}

const COPY_DATA = /^COPY .* FROM stdin;$[^]*?^\\\.$/my;
const BEFORE_TABLE =
  /^(?:or|replace|global|local|temp|temporary|unlogged|transient|external|foreign)$/i;

function tokenize(text: string, backslashEscapes: boolean): string[] {
  // Whatever the system, `$$` stands around the bodies of functions, whose tables are not wanted.
  const rules = { textQuotes: "'", backslashEscapes, dollarQuotes: true, looseWords: true };
  const tokens: string[] = [];
  for (let start = 0; start < text.length;) {
    COPY_DATA.lastIndex = start;
    if (text[start] === 'C' && COPY_DATA.test(text)) {
      start = COPY_DATA.lastIndex;
      continue;
    }
    // What a console prints is not SQL, so a quote that is never closed is just a mark.
    const [kind, end = start + 1] = scan(text, start, rules);
    if (kind !== 'space' && kind !== 'comment') tokens.push(text.slice(start, end));
    start = end;
  }
  return tokens;
}

export function findTables(dump: string, backslashEscapes: boolean): DumpedTable[] {
  // When its output is redirected, the mysql client escapes the line ends.
  const text = dump.replace(/\tCREATE TABLE .*/g, (line) => line.replaceAll('\\n', '\n'));
  const tokens = tokenize(text, backslashEscapes);
  const isWord = (at: number, word: string): boolean => tokens[at]?.toLowerCase() === word;
  const tables: DumpedTable[] = [];
  for (let start = 0; start < tokens.length; start++) {
    if (!isWord(start, 'create')) continue;
    let at = start + 1;
    while (BEFORE_TABLE.test(tokens[at] ?? '')) at++;
    if (!isWord(at++, 'table')) continue;
    if (isWord(at, 'if')) at += 3;
    const name = [tokens[at++] ?? ''];
    for (; tokens[at] === '.'; at += 2) name.push(tokens[at + 1] ?? '');
    // Snowflake prints the clustering key before the columns.
    if (isWord(at, 'cluster'))
      at = tokens.findIndex((token, i) => i > at && token === '(' && tokens[i - 1] === ')');
    if (tokens[at] !== '(') continue;
    // BigQuery quotes a dotted name as a whole.
    const parts = name.flatMap((part) => unquote(part).split('.'));
    tables.push({ name: parts, elements: splitElements(tokens, at + 1) });
  }
  return tables;
}

function splitElements(tokens: readonly string[], start: number): string[][] {
  const elements: string[][] = [[]];
  const closers: string[] = [];
  for (let at = start; at < tokens.length; at++) {
    const token = tokens[at] ?? '';
    if (closers.length === 0 && token === ')') break;
    if (token === '(') closers.push(')');
    else if (token === '[') closers.push(']');
    else if (token === '<' && /^(?:array|struct)$/i.test(tokens[at - 1] ?? '')) closers.push('>');
    else if (token === closers.at(-1)) closers.pop();
    if (closers.length === 0 && token === ',') elements.push([]);
    else elements.at(-1)?.push(token);
  }
  return elements.filter((element) => element.length > 0);
}

export function unquote(token: string): string {
  const quote = token.charAt(0);
  return /["`]/.test(quote) ? token.slice(1, -1).replaceAll(quote + quote, quote) : token;
}
