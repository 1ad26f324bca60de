import { OPEN_TAG } from '../lexer/token.js';
import type { Call, Expression, Identifier, Relation } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { atName, parseIdentifier, parseIdentifierList, parseTableName } from './names.js';
import { atQuery, parseQuery } from './queries.js';
import { SPECIAL_ARGUMENTS } from './special-calls.js';
import { acceptOrderBy, acceptPartitionBy, parseWindowSpec } from './windows.js';

/** A call while it is being read. */
export type CallDraft = { -readonly [Key in keyof Call]: Call[Key] };

function draftOf(
  name: Identifier,
  qualifier: readonly Identifier[],
  syntax: Call['syntax'],
): CallDraft {
  return { kind: 'call', name, qualifier, syntax, args: [], distinct: false, span: name.span };
}

export function parseBareCall(cursor: Cursor): Call {
  return draftOf(parseIdentifier(cursor), [], 'bare');
}

export function parseBracketCall(cursor: Cursor): Call {
  const call = draftOf(parseIdentifier(cursor), [], 'brackets');
  cursor.enter();
  cursor.expect('[');
  if (!cursor.at(']')) call.args = cursor.list(parseExpression);
  cursor.expect(']');
  cursor.leave();
  call.span = cursor.spanFrom(call.name.span.start);
  return call;
}

/** Reads a call from its opening parenthesis. */
export function parseCall(
  cursor: Cursor,
  name: Identifier,
  qualifier: readonly Identifier[],
): Call {
  const call = draftOf(name, qualifier, 'plain');
  const special = qualifier.length === 0 ? SPECIAL_ARGUMENTS.get(cursor.peek(-1).key) : undefined;
  cursor.open();
  if (!cursor.at(')')) (special ?? parseArguments)(cursor, call);
  if (!cursor.at(')')) cursor.fail('`,` or `)`');
  cursor.close();
  if (cursor.token.kind === 'word') parseCallSuffixes(cursor, call);
  call.span = cursor.spanFrom((qualifier[0] ?? name).span.start);
  return call;
}

export function parseArguments(cursor: Cursor, call: CallDraft): void {
  if (atSetQuantifier(cursor)) call.distinct = cursor.next().key === 'DISTINCT';
  call.args = cursor.list(parseArgument);
  if (cursor.at(')')) return;
  acceptNullTreatment(cursor, call);
  call.orderBy = acceptOrderBy(cursor);
  acceptNullTreatment(cursor, call);
}

/** DISTINCT or ALL, unless it is a column of that name. */
export function atSetQuantifier(cursor: Cursor): boolean {
  if (!cursor.at('DISTINCT') && !cursor.at('ALL')) return false;
  return ![',', ')', '.', 'AS'].includes(cursor.peek().key);
}

function acceptNullTreatment(cursor: Cursor, call: CallDraft): void {
  if (cursor.acceptSequence('IGNORE', 'NULLS')) call.nulls = 'ignore';
  else if (cursor.acceptSequence('RESPECT', 'NULLS')) call.nulls = 'respect';
}

function parseCallSuffixes(cursor: Cursor, call: CallDraft): void {
  if (cursor.acceptSequence('WITHIN', 'GROUP')) {
    call.orderBy = cursor.parenthesized(() => acceptOrderBy(cursor) ?? cursor.fail('ORDER BY'));
  }
  acceptNullTreatment(cursor, call);
  if (cursor.at('FILTER') && cursor.peek().key === '(') {
    cursor.next();
    cursor.open();
    cursor.expect('WHERE');
    call.filter = parseExpression(cursor);
    cursor.close();
    acceptNullTreatment(cursor, call);
  }
  const next = cursor.peek();
  if (cursor.at('OVER') && next.key !== ',' && next.key !== 'FROM') {
    cursor.next();
    call.over = parseWindowSpec(cursor);
  }
}

export function parseArgument(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (cursor.peek().key === '=>' && atName(cursor)) {
    const name = parseIdentifier(cursor);
    cursor.next();
    const value = parseArgumentValue(cursor);
    return { kind: 'named-argument', name, value, span: cursor.spanFrom(start) };
  }
  return parseArgumentValue(cursor);
}

function parseArgumentValue(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (cursor.grammar.lambdas && atLambda(cursor)) {
    const parameters = cursor.at('(') ? parseIdentifierList(cursor) : [parseIdentifier(cursor)];
    cursor.expect('->');
    const body = parseExpression(cursor);
    return { kind: 'lambda', parameters, body, span: cursor.spanFrom(start) };
  }
  const next = cursor.peek().key;
  if (cursor.at('TABLE') && (next === '(' || (atName(cursor, 1) && next !== 'AS'))) {
    cursor.next();
    return parseTableArgument(cursor, parseArgumentTable(cursor), start);
  }
  if (!cursor.at('(') && !cursor.at(OPEN_TAG) && atQuery(cursor, 0)) {
    return { kind: 'subquery', query: parseQuery(cursor), span: cursor.spanFrom(start) };
  }

  const value = parseAliasedExpression(cursor);
  if (value.kind !== 'subquery' || !cursor.at('PARTITION')) return value;
  const { query, span } = value;
  return parseTableArgument(cursor, { kind: 'derived', query, lateral: false, span }, start);
}

export function parseAliasedExpression(cursor: Cursor): Expression {
  const { start } = cursor.token;
  const expression = parseExpression(cursor);
  if (!cursor.accept('AS')) return expression;
  const alias = parseIdentifier(cursor);
  return { kind: 'aliased', expression, alias, span: cursor.spanFrom(start) };
}

function atLambda(cursor: Cursor): boolean {
  if (!cursor.at('(')) return cursor.peek().key === '->';
  let distance = 1;
  while (atName(cursor, distance) && cursor.peek(distance + 1).key === ',') distance += 2;
  return cursor.peek(distance + 1).key === ')' && cursor.peek(distance + 2).key === '->';
}

function parseArgumentTable(cursor: Cursor): Relation {
  const { start } = cursor.token;
  if (cursor.at('(') && atQuery(cursor, 1)) {
    const query = cursor.parenthesized(parseQuery);
    return { kind: 'derived', query, lateral: false, span: cursor.spanFrom(start) };
  }
  const name = cursor.at('(') ? cursor.parenthesized(parseTableName) : parseTableName(cursor);
  return { kind: 'table', name, stream: false, span: name.span };
}

function parseTableArgument(cursor: Cursor, relation: Relation, start: number): Expression {
  const partitionBy = acceptPartitionBy(cursor, parseArgumentKeys);
  const orderBy = acceptOrderBy(cursor, (_, parseItem) =>
    cursor.at('(') ? cursor.parenthesizedList(parseItem) : [parseItem(cursor)],
  );
  return { kind: 'table-argument', relation, partitionBy, orderBy, span: cursor.spanFrom(start) };
}

/** Without parentheses, the keys run up to the next argument that is not a plain name. */
function parseArgumentKeys<T>(cursor: Cursor, parseKey: (cursor: Cursor) => T): T[] {
  if (cursor.at('(')) return cursor.parenthesizedList(parseKey);
  const keys = [parseKey(cursor)];
  while (cursor.at(',') && atName(cursor, 1) && cursor.peek(2).key === ',') {
    cursor.next();
    keys.push(parseKey(cursor));
  }
  return keys;
}
