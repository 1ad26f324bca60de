// Shapes that many parts of a statement share, in Prettier's document language.
import { builders } from 'prettier/doc';

export type Doc = builders.Doc;

export const { breakParent, hardline, join, line, lineSuffix, literalline, softline } = builders;

/** Text no longer than this stays between its brackets, since a line of its own would gain little. */
const SHORT_TEXT = 32;

/** No group that is longer than this is likely to fit on a line. */
const LONGEST_FLAT_TEXT = 100;

/** What a group is on one line, where that is known. */
interface Group extends builders.Group {
  flat: string | undefined;
}

/** On one line if it fits. Prettier then gets that line as one text, which spares it most work. */
export function group(contents: Doc): Doc {
  const flat = onOneLine(contents);
  const doc = builders.group(flat === undefined ? contents : builders.ifBreak(contents, flat));
  return Object.assign(doc, { flat });
}

function onOneLine(doc: Doc): string | undefined {
  if (typeof doc === 'string') return doc;
  if (doc === line || doc === softline) return doc === line ? ' ' : '';
  if (!Array.isArray(doc))
    return doc.type === 'indent' ? onOneLine(doc.contents) : (doc as Group).flat;
  // An empty list may be waiting for comments.
  let text = doc.length === 0 ? undefined : '';
  for (const part of doc) {
    const next = onOneLine(part);
    if (next === undefined) return undefined;
    text += next;
  }
  return text !== undefined && text.length <= LONGEST_FLAT_TEXT ? text : undefined;
}

/** Prettier works out each indentation anew, so text that cannot break is given none. */
export function indent(doc: Doc): Doc {
  const isPlain = typeof doc === 'string' || (Array.isArray(doc) && doc.length === 0);
  return isPlain ? doc : builders.indent(doc);
}

/** The parts side by side. Plain text is joined at once, which leaves the layout less to do. */
export function concat(...parts: readonly Doc[]): Doc {
  const merged: Doc[] = [];
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') {
      text += part;
      continue;
    }
    if (text !== '') merged.push(text);
    merged.push(part);
    text = '';
  }
  if (merged.length === 0) return text;
  if (text !== '') merged.push(text);
  return merged;
}

/** The parts as one text, where they are plain and so short that no line should break among them. */
export function shortText(parts: readonly Doc[], separator: string): string | undefined {
  let text: string | undefined;
  for (const part of parts) {
    if (typeof part !== 'string') return undefined;
    text = text === undefined ? part : text + separator + part;
    if (text.length > SHORT_TEXT) return undefined;
  }
  return text;
}

export function bracketedList(open: Doc, items: readonly Doc[], close: Doc): Doc {
  return bracketed(open, shortText(items, ', ') ?? commaList(items), close);
}

export function commaList(items: readonly Doc[]): Doc {
  const parts: Doc[] = [];
  items.forEach((item, index) => {
    if (index === items.length - 1) parts.push(item);
    else parts.push(concat(item, ','), line);
  });
  return parts.length <= 1 ? (parts[0] ?? '') : parts;
}

/** On one line if it fits, and otherwise indented between its brackets. */
export function bracketed(open: Doc, body: Doc, close: Doc): Doc {
  if (typeof body === 'string' && body.length <= SHORT_TEXT) return concat(open, body, close);
  return group([open, indent([softline, body]), softline, close]);
}

export function parenthesised(body: Doc): Doc {
  return bracketed('(', body, ')');
}

/** Items after a keyword: on its line if they fit, and otherwise one to a line. */
export function listClause(keyword: Doc, items: readonly Doc[]): Doc {
  const text = typeof keyword === 'string' ? shortText(items, ', ') : undefined;
  if (text !== undefined) return concat(keyword, ' ', text);
  return group([keyword, indent([line, commaList(items)])]);
}

/** Text with its line breaks exactly as they are. */
export function asWritten(text: string): Doc {
  return text.includes('\n') ? join(literalline, text.split('\n')) : text;
}

export function isPresent(doc: Doc | undefined | false): doc is Doc {
  return doc !== undefined && doc !== false;
}
