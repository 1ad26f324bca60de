import type { Token } from '../lexer/token.js';
import type { Declare, SetOption, Statement } from '../tree/index.js';
import { parseAssignment } from './changes.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { parseHousekeeping } from './housekeeping.js';
import { atName, parseName } from './names.js';
import { parseType } from './types.js';

export function parseUse(cursor: Cursor): Statement {
  if (cursor.peek().key === 'MODULES' && atName(cursor, 2)) return parseHousekeeping(cursor);
  const { start } = cursor.next();
  const hasKeyword = ['CATALOG', 'SCHEMA', 'DATABASE', 'NAMESPACE'].includes(cursor.token.key);
  const isFollowed =
    atName(cursor, 1) || cursor.peek().kind === 'string' || cursor.peek().key === ':';
  const object = hasKeyword && isFollowed && cursor.next().key === 'CATALOG' ? 'catalog' : 'schema';
  if (cursor.token.kind !== 'string')
    return { kind: 'use', object, name: parseName(cursor), span: cursor.spanFrom(start) };

  const { value: text, parts, start: nameStart } = cursor.next();
  const span = cursor.spanFrom(nameStart);
  const name = { parts: [{ text, quoted: true, parts, span }] as const, span };
  return { kind: 'use', object, name, span: cursor.spanFrom(start) };
}

export function parseSet(cursor: Cursor): Statement {
  const { start } = cursor.token;
  const word = cursor.peek().key;
  if ((word === 'VAR' || word === 'VARIABLE') && atName(cursor, 2)) {
    cursor.expectSequence('SET', word);
    const assignments = cursor.list(parseAssignment);
    return { kind: 'set-variable', assignments, span: cursor.spanFrom(start) };
  }
  if (cursor.acceptSequence('SET', 'TIME', 'ZONE')) {
    const offset = cursor.at('INTERVAL') ? parseExpression(cursor) : undefined;
    const setting = offset ? { value: '', valueSpan: offset.span, offset } : readValue(cursor);
    return { kind: 'set', key: 'TIME ZONE', ...setting, span: cursor.spanFrom(start) };
  }
  if (word === 'CATALOG' && cursor.peek(2).key !== '=' && cursor.peek(2).key !== '.')
    return parseUse(cursor);

  // Without a value, SET only shows settings.
  let distance = 1;
  while (!['=', ';'].includes(cursor.peek(distance).key) && cursor.peek(distance).kind !== 'end')
    distance++;
  if (cursor.peek(distance).key !== '=') return parseHousekeeping(cursor);

  cursor.next();
  if (cursor.at('=')) cursor.fail('the name of a setting');
  const key = readSetting(cursor, '=');
  cursor.expect('=');
  return { kind: 'set', key, ...readValue(cursor), span: cursor.spanFrom(start) };
}

function readValue(cursor: Cursor): Pick<SetOption, 'value' | 'valueSpan'> {
  const { start, end } = cursor.token;
  const isMissing = cursor.atStatementEnd;
  const value = readSetting(cursor);
  return { value, valueSpan: isMissing ? { start, end } : cursor.spanFrom(start) };
}

/** A string's value, or else the text as written, since a setting need not be SQL. */
function readSetting(cursor: Cursor, until?: string): string {
  const tokens: Token[] = [];
  while (!cursor.atStatementEnd && cursor.token.key !== until && cursor.token.kind !== 'tag') {
    if (cursor.token.kind === 'error') cursor.fail('a value');
    tokens.push(cursor.next());
  }
  const [first] = tokens;
  if (!first) return '';
  return tokens.length === 1 && first.kind !== 'number'
    ? first.value
    : cursor.textFrom(first.start);
}

export function parseDeclare(cursor: Cursor): Declare {
  const { start } = cursor.next();
  const orReplace = cursor.acceptSequence('OR', 'REPLACE');
  const hasKeyword = cursor.at('VARIABLE') || cursor.at('VAR');
  if (hasKeyword && atName(cursor, 1) && cursor.peek().key !== 'DEFAULT') cursor.next();
  const name = parseName(cursor);
  const type =
    cursor.token.kind === 'word' && !cursor.at('DEFAULT') ? parseType(cursor) : undefined;
  const value =
    cursor.accept('DEFAULT') || cursor.accept('=') ? parseExpression(cursor) : undefined;
  return { kind: 'declare', orReplace, name, type, default: value, span: cursor.spanFrom(start) };
}
