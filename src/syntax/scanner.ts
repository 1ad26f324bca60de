// Finds where the tokens of any dialect's SQL end, without understanding them. The lexer cannot do
// this: it decodes the source dialects for the parser, notebooks and Jinja included.
import type { ScanRules } from '#text';
import type { Grammar } from './grammar.js';

/** A `name` is quoted. A `tag` is a template's `{{ }}`. A number is a `symbol`. */
export type TokenKind = 'word' | 'name' | 'text' | 'tag' | 'symbol';

/** The end is absent where a quote, a comment or a tag is never closed. */
export type Scanned = readonly [kind: TokenKind | 'space' | 'comment', end: number | undefined];

const SPACE = /\s+/y;
const REST_OF_LINE = /[^\r\n]+/y;
const SPACED_DASHES = /--(?!\S)/y;
const WORD = /(?:[\p{L}\p{N}_]|\$\{[^}]*\})(?:[\p{L}\p{N}\p{M}_]|\$\{[^}]*\}|\$)*/uy;
const LOOSE_WORD = /[\p{L}\p{N}\p{M}_$]+/uy;
const NUMBER = /\d+\.?\d*(?:[eE][-+]?\d+)?/y;
const DOLLAR_QUOTE = /\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$/uy;
const CODE_POINT = /[^]/uy;

export function scanRulesOf(grammar: Grammar): ScanRules {
  const { doubleQuotedStrings, backslashEscapes, slashComments, nestedComments } = grammar;
  const textQuotes = doubleQuotedStrings ? `'"` : "'";
  const escapeSwitch = grammar.rawStrings ? 'r' : undefined;
  return { textQuotes, backslashEscapes, escapeSwitch, slashComments, nestedComments };
}

/** Reads the token, the white space or the comment at `start`. */
export function scan(sql: string, start: number, rules: ScanRules): Scanned {
  // Half of all tokens are these, and a dump can hold millions.
  if ('(),'.includes(sql.charAt(start))) return ['symbol', start + 1];
  const spaceEnd = matchEnd(SPACE, sql, start);
  if (spaceEnd !== undefined) return ['space', spaceEnd];
  return (
    scanComment(sql, start, rules) ?? scanQuoted(sql, start, rules) ?? scanPlain(sql, start, rules)
  );
}

function scanComment(sql: string, start: number, rules: ScanRules): Scanned | undefined {
  const pair = sql.slice(start, start + 2);
  if (pair === '/*') return ['comment', blockCommentEnd(sql, start, rules)];
  if (pair === '{#') return ['comment', after('#}', sql, start + 2)];
  const opensLine =
    (pair === '--' && (!rules.spacedDashComments || matchEnd(SPACED_DASHES, sql, start))) ||
    (pair === '//' && rules.slashComments) ||
    (sql[start] === '#' && rules.hashComments);
  return opensLine ? ['comment', matchEnd(REST_OF_LINE, sql, start)] : undefined;
}

function scanQuoted(sql: string, start: number, rules: ScanRules): Scanned | undefined {
  const { textQuotes, backslashEscapes = false } = rules;
  const first = sql.charAt(start);
  const second = sql.charAt(start + 1);
  if (first === '{' && second === '{') return ['tag', after('}}', sql, start + 2)];
  if (first === '[' && rules.bracketNames) return ['name', after(']', sql, start + 1)];
  if (second !== '' && textQuotes.includes(second) && first.toLowerCase() === rules.escapeSwitch) {
    return ['text', quoteEnd(sql, start + 1, !backslashEscapes)];
  }
  if (textQuotes.includes(first)) return ['text', quoteEnd(sql, start, backslashEscapes)];
  if (first === '"' || first === '`') return ['name', quoteEnd(sql, start, false)];
  const body = first === '$' && rules.dollarQuotes ? matchEnd(DOLLAR_QUOTE, sql, start) : undefined;
  return body === undefined ? undefined : ['text', after(sql.slice(start, body), sql, body)];
}

function scanPlain(sql: string, start: number, { looseWords }: ScanRules): Scanned {
  const numberEnd = looseWords ? undefined : matchEnd(NUMBER, sql, start);
  if (numberEnd !== undefined) return ['symbol', numberEnd];
  const wordEnd = matchEnd(looseWords ? LOOSE_WORD : WORD, sql, start);
  return wordEnd === undefined ? ['symbol', matchEnd(CODE_POINT, sql, start)] : ['word', wordEnd];
}

function matchEnd(pattern: RegExp, sql: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(sql) ? pattern.lastIndex : undefined;
}

function after(closer: string, sql: string, from: number): number | undefined {
  const found = sql.indexOf(closer, from);
  return found < 0 ? undefined : found + closer.length;
}

function quoteEnd(sql: string, start: number, escapes: boolean): number | undefined {
  const mark = sql[start];
  for (let index = start + 1; index < sql.length; index++) {
    if (escapes && sql[index] === '\\') index++;
    else if (sql[index] === mark && sql[++index] !== mark) return index;
  }
  return undefined;
}

function blockCommentEnd(sql: string, start: number, rules: ScanRules): number | undefined {
  let depth = 1;
  for (let index = start + 2; index < sql.length; index++) {
    const pair = sql.slice(index, index + 2);
    if (pair !== '*/' && !(pair === '/*' && rules.nestedComments)) continue;
    depth += pair === '*/' ? -1 : 1;
    if (depth === 0) return index + 2;
    index++;
  }
  return undefined;
}
