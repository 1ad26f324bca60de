// The SQL under test as a list of tokens.
import { scan, type Scanned, type TokenKind } from '#syntax/scanner';
import { DiagnosticError, NO_SPAN, type ScanRules, type Span } from '#text';

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  /** The space before it. Comments are dropped, so that an engine cannot read them otherwise. */
  readonly space: string;
  readonly span: Span;
}

const PLAIN_HINT = /^\/\*\+[\w\s(),=.]*\*\/$/;

export function tokenize(sql: string, rules: ScanRules): Token[] {
  const tokens: Token[] = [];
  let space = '';
  for (let start = 0; start < sql.length;) {
    const [kind, end] = scan(sql, start, rules);
    if (end === undefined) throw unclosed(kind, start);
    const text = sql.slice(start, end);
    if (kind === 'space') space += text;
    else if (kind === 'comment') space += PLAIN_HINT.test(text) ? text : ' ';
    else {
      tokens.push({ kind, text, space: space.replace(/[ \t]+\n/g, '\n'), span: { start, end } });
      space = '';
    }
    start = end;
  }
  return tokens;
}

function unclosed(kind: Scanned[0], start: number): DiagnosticError {
  const what = kind === 'comment' ? kind : kind === 'tag' ? 'template tag' : 'quote';
  const span = { start, end: start + 1 };
  return new DiagnosticError('unclosed-text', span, `This ${what} is never closed.`, 'Close it.');
}

/** The token as a keyword or a symbol, in upper case. After a dot, a word is only a name. */
export function keywordAt(tokens: readonly Token[], index: number): string {
  const token = tokens[index];
  if (token?.kind === 'symbol') return token.text;
  return token?.kind === 'word' && tokens[index - 1]?.text !== '.' ? token.text.toUpperCase() : '';
}

export function isName(token: Token | undefined): token is Token {
  return token?.kind === 'word' || token?.kind === 'name' || token?.kind === 'tag';
}

/** A name without its quotes. */
export function nameOf({ kind, text }: Token): string {
  if (kind !== 'name') return text;
  const mark = text.slice(-1);
  return text.slice(1, -1).replaceAll(mark + mark, mark);
}

/** One spelling for names that differ in case, and for tags that differ in spaces and quotes. */
export function foldName(name: string): string {
  const plain = name.startsWith('{{') ? name.replace(/\s/g, '').replaceAll('"', "'") : name;
  return plain.toLowerCase();
}

/** The parts of the dotted name that starts at the index, and the index after it. */
export function pathAt(tokens: readonly Token[], start: number): { path: string[]; end: number } {
  const path: string[] = [];
  let end = start;
  for (let index = start; ; index += 2) {
    const token = tokens[index];
    if (!isName(token)) break;
    path.push(foldName(nameOf(token)));
    end = index + 1;
    if (tokens[end]?.text !== '.') break;
  }
  return { path, end };
}

/** The index after the parenthesis that closes the one at `open`. */
export function afterGroup(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    depth += Number(keywordAt(tokens, index) === '(') - Number(keywordAt(tokens, index) === ')');
    if (depth === 0) return index + 1;
  }
  return tokens.length;
}

/** A token that verify adds. It is passed on as it is. */
export function madeToken(text: string, space = ' '): Token {
  return { kind: 'symbol', text, space, span: NO_SPAN };
}

export function joinTokens(tokens: readonly Token[]): string {
  return tokens.map(({ space, text }, index) => (index === 0 ? text : space + text)).join('');
}
