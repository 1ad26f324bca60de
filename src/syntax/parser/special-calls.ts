import { each, words } from '../grammar.js';
import type { CallOption, Expression, Keyword } from '../tree/index.js';
import { parseArgument, parseArguments, type CallDraft } from './calls.js';
import type { Cursor } from './cursor.js';
import { parseBinary, parseExpression } from './expressions.js';
import { parseKeyword, UNITS } from './literals.js';
import { acceptAlias } from './names.js';
import { Precedence } from './precedence.js';
import { parseType } from './types.js';

type ArgumentParser = (cursor: Cursor, call: CallDraft) => void;

const SIDES = words('BOTH LEADING TRAILING');
const JSON_BEHAVIOURS = words('NULL ABSENT ERROR EMPTY TRUE FALSE UNKNOWN DEFAULT');
const WRAPPER_WORDS = words('CONDITIONAL UNCONDITIONAL ARRAY');

/** The functions whose arguments have a syntax of their own. `Call` shows what each becomes. */
export const SPECIAL_ARGUMENTS: ReadonlyMap<string, ArgumentParser> = new Map([
  ['EXTRACT', parseExtract],
  ['POSITION', parsePosition],
  ['TRIM', parseTrim],
  ['STRUCT', parseStructFields],
  ['OVERLAY', separatedBy('PLACING', 'FROM', 'FOR')],
  ...each('SUBSTRING SUBSTR', separatedBy('FROM', 'FOR')),
  ...each('FLOOR CEIL CEILING', parseRounding),
  ...each(
    'TIMESTAMPADD TIMESTAMPDIFF TIMEDIFF DATEADD DATEDIFF DATE_ADD DATE_DIFF',
    parseUnitFirst,
  ),
  ...each('JSON_OBJECT JSON_OBJECTAGG', parseJsonEntries),
  ...each('JSON_VALUE JSON_QUERY JSON_EXISTS JSON_ARRAY JSON_ARRAYAGG', parseJsonArguments),
]);

/** Goes on as an ordinary call, once the first argument has turned out to be an ordinary one. */
function finishPlain(cursor: Cursor, call: CallDraft, first: Expression): void {
  call.args = cursor.accept(',') ? [first, ...cursor.list(parseArgument)] : [first];
}

function finishKeywords(call: CallDraft, args: Expression[]): void {
  call.syntax = 'keywords';
  call.args = args;
}

/** The first keyword is needed, and each later one is optional if those after it are left out. */
function separatedBy(...keywords: string[]): ArgumentParser {
  return (cursor, call) => {
    const first = parseArgument(cursor);
    const args = [first];
    for (const keyword of keywords) {
      if (!cursor.accept(keyword)) break;
      args.push(parseExpression(cursor));
    }
    if (args.length > 1) finishKeywords(call, args);
    else finishPlain(cursor, call, first);
  };
}

function parseExtract(cursor: Cursor, call: CallDraft): void {
  if (cursor.peek().key !== 'FROM' || cursor.token.kind === 'tag')
    return parseArguments(cursor, call);
  const { kind, value, start } = cursor.token;
  let field: Keyword;
  if (kind === 'string' || kind === 'quoted-name') {
    cursor.next();
    field = { kind: 'keyword', word: value.toUpperCase(), span: cursor.spanFrom(start) };
  } else {
    field = parseKeyword(cursor);
  }
  cursor.next();
  finishKeywords(call, [field, parseExpression(cursor)]);
}

function parsePosition(cursor: Cursor, call: CallDraft): void {
  const needle = parseBinary(cursor, Precedence.bitOr);
  if (!cursor.accept('IN')) return finishPlain(cursor, call, needle);
  const args = [needle, parseExpression(cursor)];
  if (cursor.accept('FROM')) args.push(parseExpression(cursor));
  finishKeywords(call, args);
}

function parseTrim(cursor: Cursor, call: CallDraft): void {
  const hasSide = SIDES.has(cursor.token.key) && ![')', ',', '.'].includes(cursor.peek().key);
  const side: Keyword = hasSide
    ? parseKeyword(cursor)
    : { kind: 'keyword', word: 'BOTH', span: call.name.span };
  if (cursor.accept('FROM')) return finishKeywords(call, [side, parseExpression(cursor)]);
  const first = parseExpression(cursor);
  if (cursor.accept('FROM')) finishKeywords(call, [side, parseExpression(cursor), first]);
  else if (hasSide) finishKeywords(call, [side, first]);
  else finishPlain(cursor, call, first);
}

/** Here alone an argument may have an alias without AS. */
function parseStructFields(cursor: Cursor, call: CallDraft): void {
  call.args = cursor.list((): Expression => {
    const { start } = cursor.token;
    const expression = parseExpression(cursor);
    const alias = acceptAlias(cursor);
    return alias
      ? { kind: 'aliased', expression, alias, span: cursor.spanFrom(start) }
      : expression;
  });
}

function parseRounding(cursor: Cursor, call: CallDraft): void {
  const value = parseArgument(cursor);
  if (cursor.accept('TO')) finishKeywords(call, [value, parseKeyword(cursor)]);
  else finishPlain(cursor, call, value);
}

/** `date_add(day, 1)` adds to a column called day, and only a third argument makes it a unit. */
function parseUnitFirst(cursor: Cursor, call: CallDraft): void {
  const { key } = cursor.token;
  parseArguments(cursor, call);
  const [first, ...rest] = call.args;
  const isUnit = UNITS.has(key) || key === 'DAYOFYEAR';
  if (isUnit && first?.kind === 'column' && first.parts.length === 1 && rest.length === 2) {
    call.args = [{ kind: 'keyword', word: key, span: first.span }, ...rest];
  }
}

function parseJsonEntries(cursor: Cursor, call: CallDraft): void {
  if (cursor.peek().key !== 'ON') {
    const entries = cursor.list(() => {
      if (cursor.at('KEY') && !['VALUE', ',', ':'].includes(cursor.peek().key)) cursor.next();
      const key = parseExpression(cursor);
      if (!cursor.accept('VALUE') && !cursor.accept(':')) return [key];
      call.syntax = 'keywords';
      return [key, parseExpression(cursor)];
    });
    call.args = entries.flat();
  }
  parseJsonClauses(cursor, call);
}

function parseJsonArguments(cursor: Cursor, call: CallDraft): void {
  if (cursor.peek().key !== 'ON') parseArguments(cursor, call);
  parseJsonClauses(cursor, call);
}

function parseJsonClauses(cursor: Cursor, call: CallDraft): void {
  const options: CallOption[] = [];
  for (;;) {
    if (cursor.accept('RETURNING')) call.returning = parseType(cursor);
    else if (cursor.at('WITH') || cursor.at('WITHOUT')) options.push(parseWrapper(cursor));
    else if (JSON_BEHAVIOURS.has(cursor.token.key)) options.push(parseBehaviour(cursor));
    else break;
  }
  if (options.length > 0) call.options = options;
}

function parseWrapper(cursor: Cursor): CallOption {
  const { start, key } = cursor.next();
  const written = [key];
  while (WRAPPER_WORDS.has(cursor.token.key)) written.push(cursor.next().key);
  written.push(cursor.expect('WRAPPER').key);
  return { words: written.join(' '), span: cursor.spanFrom(start) };
}

function parseBehaviour(cursor: Cursor): CallOption {
  const { start, key } = cursor.next();
  const written = [key];
  const value = key === 'DEFAULT' ? parseExpression(cursor) : undefined;
  if (key === 'EMPTY') written.push(cursor.expectOneOf('ARRAY', 'OBJECT'));
  written.push(cursor.expect('ON').key, cursor.expectOneOf('NULL', 'EMPTY', 'ERROR'));
  return { words: written.join(' '), value, span: cursor.spanFrom(start) };
}
