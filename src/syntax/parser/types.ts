import { words } from '../grammar.js';
import type { DataType, StructField } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { acceptUnit, parseInteger, parseString } from './literals.js';
import { acceptPlaceholder, parseIdentifier } from './names.js';

const SECOND_WORDS = words('PRECISION VARYING');

export function parseType(cursor: Cursor): DataType {
  const { start } = cursor.token;
  let type = parseBaseType(cursor);
  let levels = 0;
  for (; cursor.at('ARRAY') || cursor.at('MULTISET'); levels++) {
    cursor.enter();
    const multiset = cursor.next().key === 'MULTISET';
    type = { kind: 'array-type', element: type, multiset, span: cursor.spanFrom(start) };
  }
  cursor.leave(levels);
  return type;
}

function parseBaseType(cursor: Cursor): DataType {
  const placeholder = acceptPlaceholder(cursor);
  if (placeholder) return placeholder;
  const { key, kind, start } = cursor.token;
  if (kind !== 'word' || key === '' || cursor.grammar.reservedWords.has(key)) cursor.fail('a type');
  cursor.next();

  if ((key === 'ARRAY' || key === 'MULTISET') && cursor.at('<')) {
    const element = inAngles(cursor, parseInnerType);
    const span = cursor.spanFrom(start);
    return { kind: 'array-type', element, multiset: key === 'MULTISET', span };
  }
  if (key === 'MAP' && cursor.at('<')) {
    const entry = inAngles(cursor, () => {
      const keyType = parseInnerType(cursor);
      cursor.expect(',');
      return { key: keyType, value: parseInnerType(cursor) };
    });
    return { kind: 'map-type', ...entry, span: cursor.spanFrom(start) };
  }
  if (key === 'STRUCT' || key === 'ROW') {
    return { kind: 'struct-type', fields: parseFields(cursor), span: cursor.spanFrom(start) };
  }

  const name = [key];
  if (key === 'INTERVAL') name.push(...parseIntervalUnits(cursor));
  else if (SECOND_WORDS.has(cursor.token.key)) name.push(cursor.next().key);
  const parameters = cursor.at('(') ? cursor.parenthesizedList(parseInteger) : [];
  for (const zone of ['WITH LOCAL TIME ZONE', 'WITH TIME ZONE', 'WITHOUT TIME ZONE']) {
    if (key.startsWith('TIME') && cursor.acceptSequence(...zone.split(' '))) name.push(zone);
  }
  // Flink prints the character set that all its strings have.
  if (cursor.atSequence('CHARACTER', 'SET') && cursor.peek(2).value === 'UTF-16LE') {
    cursor.expectSequence('CHARACTER', 'SET');
    parseIdentifier(cursor);
  }
  return { kind: 'named-type', name: name.join(' '), parameters, span: cursor.spanFrom(start) };
}

function parseIntervalUnits(cursor: Cursor): string[] {
  const from = acceptUnit(cursor);
  if (!from) return [];
  if (cursor.at('(')) cursor.parenthesized(parseInteger);
  if (!cursor.accept('TO')) return [from];
  return [from, 'TO', acceptUnit(cursor) ?? cursor.fail('a unit of time')];
}

/** A type inside another, whose nullability says nothing about any value. */
function parseInnerType(cursor: Cursor): DataType {
  const type = parseType(cursor);
  if (!cursor.acceptSequence('NOT', 'NULL')) cursor.accept('NULL');
  return type;
}

function parseFields(cursor: Cursor): StructField[] {
  if (cursor.accept('<>')) return [];
  if (cursor.at('(')) return cursor.parenthesizedList(parseField);
  return inAngles(cursor, () => cursor.list(parseField));
}

function parseField(cursor: Cursor): StructField {
  const name = parseIdentifier(cursor);
  cursor.accept(':');
  const type = parseInnerType(cursor);
  if (cursor.accept('COMMENT') || cursor.token.kind === 'string') parseString(cursor);
  return { name, type, span: cursor.spanFrom(name.span.start) };
}

function inAngles<T>(cursor: Cursor, parseInside: (cursor: Cursor) => T): T {
  cursor.enter();
  cursor.expect('<');
  const inside = parseInside(cursor);
  cursor.expect('>');
  cursor.leave();
  return inside;
}
