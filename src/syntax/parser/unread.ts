// Tells valid SQL that the parser has no place for from a slip, once the parser has stopped.
import { endsStatement, type Token } from '../lexer/token.js';
import type { Cursor } from './cursor.js';

const TOKENS_BEFORE = 3;
const TOKENS_AFTER = 4;
/** A Jinja call, but for those of dbt's that write a name, a value or nothing. */
const MACRO_CALL = /^(?!(?:ref|source|var|env_var|config)\s*\()[\w.]+\s*\(/;

/** The name of the form that the cursor stands in, if the dialect lists it. */
export function unreadFormAt(cursor: Cursor): string | undefined {
  const surroundings = describeSurroundings(cursor);
  return cursor.grammar.unreadForms.find(([, pattern]) => pattern.test(surroundings))?.[0];
}

/** A macro can write half a clause, or a comma, so the text beside one cannot be judged. */
export function isBesideMacro(cursor: Cursor): boolean {
  let distance = -1;
  while (cursor.peek(distance).kind === 'tag') distance--;
  return [cursor.token, cursor.peek(distance)].some(({ detail }) => {
    const placeholder = detail?.placeholder;
    return placeholder?.style === 'jinja' && MACRO_CALL.test(placeholder.name);
  });
}

function describeSurroundings(cursor: Cursor): string {
  const before: Token[] = [];
  for (let distance = -1; !endsStatement(cursor.peek(distance)); distance--) {
    before.push(cursor.peek(distance));
  }
  before.reverse().splice(1, Math.max(0, before.length - 1 - TOKENS_BEFORE));
  const after = Array.from({ length: TOKENS_AFTER }, (_, distance) => cursor.peek(distance));
  return [...before.map(spell), '^', ...after.map(spell)].join(' ').trimEnd();
}

function spell({ kind, key, detail }: Token): string {
  if (kind === 'string') return "'";
  if (kind === 'end') return '';
  return detail?.placeholder?.name ?? (key || 'name');
}
