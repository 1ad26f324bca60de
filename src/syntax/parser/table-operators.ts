import { spanOf } from '../lexer/token.js';
import type {
  Clause,
  Expression,
  Identifier,
  MatchRecognize,
  Relation,
  SelectItem,
} from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseBinary, parseExpression } from './expressions.js';
import { parseString } from './literals.js';
import { acceptTableAlias, parseIdentifier, parseIdentifierList } from './names.js';
import { Precedence } from './precedence.js';
import { parseSelectItem } from './select.js';
import { acceptOrderBy, acceptPartitionBy } from './windows.js';

const MATCH_CLAUSES = ['ONE', 'ALL', 'AFTER', 'PATTERN', 'WITHIN', 'SUBSET', 'DEFINE'];

/** PIVOT, UNPIVOT or MATCH_RECOGNIZE. */
export function atTableOperator(cursor: Cursor): boolean {
  return cursor.at('PIVOT') || cursor.at('UNPIVOT') || cursor.at('MATCH_RECOGNIZE');
}

export function parseTableOperator(cursor: Cursor, input: Relation, start: number): Relation {
  if (cursor.accept('PIVOT')) return parsePivot(cursor, input, start);
  if (cursor.accept('UNPIVOT')) return parseUnpivot(cursor, input, start);
  return parseMatchRecognize(cursor, input, start);
}

function parsePivot(cursor: Cursor, input: Relation, start: number): Relation {
  cursor.open();
  const aggregates = cursor.list(parseSelectItem);
  cursor.expect('FOR');
  const key = parseBinary(cursor, Precedence.bitOr);
  const columns = key.kind === 'row' ? key.items : [key];
  cursor.expect('IN');
  const values = cursor.parenthesizedList(parseSelectItem);
  cursor.close();
  const alias = acceptTableAlias(cursor);
  return { kind: 'pivot', input, aggregates, columns, values, alias, span: cursor.spanFrom(start) };
}

function parseUnpivot(cursor: Cursor, input: Relation, start: number): Relation {
  const includeNulls = cursor.acceptSequence('INCLUDE', 'NULLS');
  if (!includeNulls) cursor.acceptSequence('EXCLUDE', 'NULLS');
  cursor.open();
  const valueColumns = cursor.at('(') ? parseIdentifierList(cursor) : [parseIdentifier(cursor)];
  cursor.expect('FOR');
  const nameColumn = parseIdentifier(cursor);
  cursor.expect('IN');
  const columns = cursor.parenthesizedList(parseUnpivotColumn);
  cursor.close();
  const alias = acceptTableAlias(cursor);
  const span = cursor.spanFrom(start);
  return { kind: 'unpivot', input, includeNulls, valueColumns, nameColumn, columns, alias, span };
}

/** Its alias becomes a value, and so may be written as a string. */
function parseUnpivotColumn(cursor: Cursor): SelectItem {
  const { start } = cursor.token;
  const expression = parseExpression(cursor);
  let alias: Identifier | undefined;
  if (cursor.accept('AS') || !(cursor.at(',') || cursor.at(')'))) {
    const label = cursor.token.kind === 'string' ? parseString(cursor) : undefined;
    alias = label ? { text: label.value, quoted: true, span: label.span } : parseIdentifier(cursor);
  }
  return { expression, alias, span: cursor.spanFrom(start) };
}

function parseMatchRecognize(cursor: Cursor, input: Relation, start: number): MatchRecognize {
  const keywordSpan = spanOf(cursor.next());
  cursor.open();
  const partitionBy = acceptPartitionBy(cursor);
  const orderBy = acceptOrderBy(cursor)?.items ?? [];
  const measures = cursor.accept('MEASURES') ? cursor.list(parseMeasure) : [];
  const clauses: Clause[] = [];
  while (!cursor.accept('DEFINE')) clauses.push(parseMatchClause(cursor));
  const definitions = cursor.list(parseDefinition);
  cursor.close();
  const alias = acceptTableAlias(cursor);
  const span = cursor.spanFrom(start);
  return {
    kind: 'match-recognize',
    input,
    partitionBy,
    orderBy,
    measures,
    clauses,
    definitions,
    alias,
    keywordSpan,
    span,
  };
}

function parseMeasure(cursor: Cursor): SelectItem {
  if ((cursor.at('FINAL') || cursor.at('RUNNING')) && cursor.peek(2).key === '(') cursor.next();
  return parseSelectItem(cursor);
}

function parseMatchClause(cursor: Cursor): Clause {
  const { start } = cursor.token;
  const keyword = cursor.expectOneOf(...MATCH_CLAUSES);
  switch (keyword) {
    case 'ONE':
      cursor.expectSequence('ROW', 'PER', 'MATCH');
      return cursor.clauseFrom(start, 'ONE ROW PER MATCH');
    case 'ALL':
      cursor.expectSequence('ROWS', 'PER', 'MATCH');
      return cursor.clauseFrom(start, 'ALL ROWS PER MATCH');
    case 'AFTER':
      cursor.expectSequence('MATCH', 'SKIP');
      while (!cursor.at('PATTERN')) parseIdentifier(cursor);
      return cursor.clauseFrom(start, 'AFTER MATCH');
    case 'PATTERN':
      cursor.skipParentheses();
      break;
    case 'WITHIN':
      parseExpression(cursor);
      break;
    default:
      cursor.list(parseExpression);
  }
  return cursor.clauseFrom(start, keyword);
}

function parseDefinition(cursor: Cursor): { name: Identifier; condition: Expression } {
  const name = parseIdentifier(cursor);
  cursor.expect('AS');
  return { name, condition: parseExpression(cursor) };
}
