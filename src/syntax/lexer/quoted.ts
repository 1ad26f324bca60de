import type { TemplatePart } from '../tree/index.js';
import { BACKSLASH, DOLLAR, OPEN_BRACE } from './characters.js';
import { readPlaceholderInString } from './templates.js';
import { errorToken, makeToken, type Token } from './token.js';

export interface Quoting {
  readonly kind: 'string' | 'quoted-name';
  /** Whether a quote written twice stands for one. */
  readonly doubling: boolean;
  /** Matches one escape, from its backslash. */
  readonly escape?: RegExp;
}

export const QUOTED_NAME: Quoting = { kind: 'quoted-name', doubling: true };
export const STANDARD_STRING: Quoting = { kind: 'string', doubling: true };
export const RAW_STRING: Quoting = { kind: 'string', doubling: false };
export const ESCAPED_STRING: Quoting = {
  kind: 'string',
  doubling: true,
  escape: /\\(?:u(?<hex>[\da-fA-F]{4})|U(?<wide>[\da-fA-F]{8})|(?<octal>[01][0-7]{2})|[^])/y,
};
export const UNICODE_STRING: Quoting = {
  kind: 'string',
  doubling: true,
  escape: /\\(?:(?<hex>[\da-fA-F]{4})|\+(?<wide>[\da-fA-F]{6})|\\)/y,
};

const ESCAPES = new Map([
  ['\\0', '\0'],
  ['\\b', '\b'],
  ['\\n', '\n'],
  ['\\r', '\r'],
  ['\\t', '\t'],
  ['\\Z', '\x1a'],
  // These two keep their backslash, for LIKE to see.
  ['\\%', '\\%'],
  ['\\_', '\\_'],
]);

/** Reads a string or quoted name. `start` differs from `opening` after a prefix, as in `r'x'`. */
export function readQuoted(
  text: string,
  start: number,
  opening: number,
  limit: number,
  { kind, doubling, escape }: Quoting,
): Token {
  const quote = text.charCodeAt(opening);
  let parts: TemplatePart[] | undefined;
  let decoded = '';
  let from = opening + 1;

  for (let at = from; at < limit; at++) {
    const code = text.charCodeAt(at);
    if (code === quote) {
      decoded += text.slice(from, at);
      if (!doubling || at + 1 === text.length || text.charCodeAt(at + 1) !== quote) {
        return tokenOf(kind, parts, decoded, start, at + 1);
      }
      from = ++at;
    } else if (code === BACKSLASH && escape) {
      escape.lastIndex = at;
      const match = escape.exec(text);
      if (!match) continue;
      decoded += text.slice(from, at) + decodeEscape(match);
      from = escape.lastIndex;
      at = from - 1;
    } else if (code === DOLLAR || code === OPEN_BRACE) {
      const placeholder = readPlaceholderInString(text, at, limit);
      if (!placeholder) continue;
      (parts ??= []).push(decoded + text.slice(from, at), placeholder);
      decoded = '';
      from = placeholder.span.end;
      at = from - 1;
    }
  }

  const noun = kind === 'string' ? 'string' : 'quoted name';
  const mark = text.charAt(opening);
  const inside = escape === ESCAPED_STRING.escape ? `\\${mark}` : mark + mark;
  return errorToken(
    kind === 'string' ? 'unterminated-string' : 'unterminated-name',
    { start, end: opening + 1 },
    `This ${noun} is never closed.`,
    `Close it with ${mark}. If an earlier ${noun} holds a ${mark}, write that one as ${inside}.`,
    limit,
  );
}

function decodeEscape(match: RegExpExecArray): string {
  const { hex, wide, octal } = match.groups ?? {};
  if (hex !== undefined) return String.fromCharCode(parseInt(hex, 16));
  if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
  if (wide !== undefined) {
    const point = parseInt(wide, 16);
    return point <= 0x10ffff ? String.fromCodePoint(point) : match[0];
  }
  return ESCAPES.get(match[0]) ?? match[0].slice(1);
}

function tokenOf(
  kind: Quoting['kind'],
  parts: TemplatePart[] | undefined,
  rest: string,
  start: number,
  end: number,
): Token {
  if (!parts) return makeToken(kind, '', rest, start, end);
  const all = [...parts, rest].filter((part) => part !== '');
  const value = all.map((part) => (typeof part === 'string' ? part : part.text)).join('');
  const token = makeToken(kind, '', value, start, end);
  token.parts = all;
  return token;
}
