// Cuts a template into its texts and its tags, as Jinja does, and keeps their places.
import type { Span } from '#text';
import { RenderError } from './limits.js';

export interface Piece extends Span {
  readonly kind: 'text' | 'output' | 'statement';
  /** A tag without its braces. */
  readonly inside: Span;
  /** The first word of a statement. */
  readonly word?: string;
}

const OPENING = /\{[{%#][-+]?/g;
const IN_TAG = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|[-+]?%\}|-?\}\}|[{}]/g;
const END_OF_COMMENT = /-?#\}/g;
const END_OF_RAW = /\{%[-+]?\s*endraw\s*[-+]?%\}/g;

export function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  /** A minus in a tag takes away the white space on that side of it. */
  function passText(tag: Span): void {
    const trims = text.charAt(tag.start + 2) === '-';
    const end = trims ? at + text.slice(at, tag.start).trimEnd().length : tag.start;
    if (end > at) pieces.push({ kind: 'text', start: at, end, inside: { start: at, end } });
    at = tag.end;
    if (text.charAt(at - 3) === '-') while (/\s/.test(text.charAt(at))) at++;
  }
  for (let opening; (opening = next(OPENING, text, at));) {
    const mark = text.charAt(opening.start + 1);
    const closing =
      mark === '#' ? next(END_OF_COMMENT, text, opening.end) : endOfTag(text, opening.end, mark);
    if (closing === undefined) throw failure('a tag is never closed', opening);
    const tag = { start: opening.start, end: closing.end };
    const inside = { start: opening.end, end: closing.start };
    passText(tag);
    const word = /^\s*(\w*)/.exec(text.slice(inside.start, inside.end))?.[1];
    if (mark === '{') pieces.push({ kind: 'output', ...tag, inside });
    else if (mark === '%' && word !== 'raw')
      pieces.push({ kind: 'statement', ...tag, inside, word });
    else if (mark === '%') {
      const end = next(END_OF_RAW, text, at);
      if (end === undefined) throw failure('{% raw %} is never closed', tag);
      passText(end);
    }
  }
  passText({ start: text.length, end: text.length });
  return pieces;
}

function endOfTag(text: string, from: number, mark: string): Span | undefined {
  let depth = 0;
  for (let at = from, found; (found = next(IN_TAG, text, at));) {
    const written = text.slice(found.start, found.end);
    const closes = written.endsWith(mark === '%' ? '%}' : '}}');
    if (closes && depth <= 0) return found;
    if (written === '{') depth++;
    if (written.endsWith('}')) depth--;
    // The first brace of two may close a dict, and the second the tag.
    at = written.endsWith('}}') ? found.end - 1 : found.end;
  }
  return undefined;
}

function next(pattern: RegExp, text: string, from: number): Span | undefined {
  pattern.lastIndex = from;
  const match = pattern.exec(text);
  return match === null ? undefined : { start: match.index, end: pattern.lastIndex };
}

export function failure(message: string, span: Span): RenderError {
  return Object.assign(new RenderError(message), { span });
}
