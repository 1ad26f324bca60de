// Parses with @huggingface/jinja. Its lexer keeps no positions and its grammar lacks some of what dbt
// uses, so it gets transom's tokens, with those things respelled as things that it has.
import { parse } from '@huggingface/jinja';
import { decodeStrings } from '#syntax/jinja/strings';
import { readJinjaTokens, type JinjaToken } from '#syntax/jinja/tokens';
import { failure, type Piece } from './pieces.js';
import type { Node } from './tree.js';

type LibraryToken = Parameters<typeof parse>[0][number];
type Token = Readonly<{ type: LibraryToken['type']; value: unknown }>;

/** Names that no template can write, for what is respelled as a call or as a `set`. */
export const TUPLE = '(,)';
export const WITH = '(with)';
const DISCARDED = '(do)';

const SYMBOLS: readonly (readonly [RegExp, Token['type']])[] = [
  [/^[-+~]$/, 'AdditiveBinaryOperator'],
  [/^(?:[*/%]|\/\/)$/, 'MultiplicativeBinaryOperator'],
  [/^\*\*$/, 'ExponentiationBinaryOperator'],
  [/^(?:[=!<>]=|[<>])$/, 'ComparisonBinaryOperator'],
  [/^=$/, 'Equals'],
  [/^,$/, 'Comma'],
  [/^\.$/, 'Dot'],
  [/^:$/, 'Colon'],
  [/^\|$/, 'Pipe'],
];
const BRACKETS = { '(': 'Paren', '[': 'SquareBracket', '{': 'CurlyBracket' } as const;
const OPERATOR_WORD = /^(?:and|or|not|in|if|elif|else|is|for|set|do)$/;
const KNOWN_TAG = /^(?:(?:end)?(?:if|for|set|macro|call|filter)|elif|else|do|break|continue)$/;

export function parseTemplate(text: string, pieces: readonly Piece[]): readonly Node[] {
  const owners: Piece[] = [];
  const tokens = pieces.flatMap((piece) => {
    const { start, end, kind } = piece;
    const place: Token = { type: 'Comment', value: { start, end, isText: kind === 'text' } };
    const own = [place, ...tokensOfPiece(text, piece)];
    own.forEach(() => owners.push(piece));
    return own;
  });
  let furthest = 0;
  const watched = new Proxy(tokens, {
    get(target, key): unknown {
      if (Number(String(key)) > furthest) furthest = Number(key);
      return Reflect.get(target, key);
    },
  });
  try {
    return parse(watched as LibraryToken[]).body as unknown as Node[];
  } catch {
    const piece = owners[furthest];
    if (piece !== undefined) throw failure('this tag is not valid Jinja here', piece);
    throw failure('this block is never closed', unclosed(pieces) ?? { start: 0, end: 0 });
  }
}

function unclosed(pieces: readonly Piece[]): Piece | undefined {
  const open: Piece[] = [];
  for (const piece of pieces) {
    if (/^(?:if|for|macro|call|filter)$/.test(piece.word ?? '')) open.push(piece);
    else if (piece.word === `end${open.at(-1)?.word}`) open.pop();
  }
  return open.at(-1) ?? pieces.findLast(({ word }) => word === 'set');
}

function tokensOfPiece(text: string, piece: Piece): Token[] {
  const { kind, inside, word = '' } = piece;
  if (kind === 'text') return [{ type: 'Text', value: text.slice(inside.start, inside.end) }];
  // A file may hold several snapshots, each with its query.
  if (/^(?:end)?snapshot$/.test(word)) return [{ type: 'Text', value: '\n;' }];
  const written = readJinjaTokens(text, inside);
  const tokens = written && converted(text, written);
  if (tokens === undefined) throw failure('this tag is not valid Jinja', piece);
  if (kind === 'output') {
    // The parentheses let `{{ a, b }}` be a tuple.
    return [mark('OpenExpression'), ...inParentheses(tokens), mark('CloseExpression')];
  }
  if (word === 'with') {
    // It goes as `{% call WITH(a=1) %}`.
    const head = [name('call'), name(WITH), ...inParentheses(tokens.slice(1))];
    return [mark('OpenStatement'), ...head, mark('CloseStatement')];
  }
  // A generic test is a macro by another name.
  const known = word.replace(/^(end)?(?:data_)?test$/, '$1macro').replace('endwith', 'endcall');
  if (!KNOWN_TAG.test(known)) throw failure(`verify does not know {% ${word} %}`, piece);
  const first = word === 'do' ? [name('set'), name(DISCARDED), mark('Equals')] : [name(known)];
  // Jinja allows Python's colon at the end of a block's tag.
  const rest = tokens.slice(1, tokens.at(-1)?.type === 'Colon' ? -1 : undefined);
  return [mark('OpenStatement'), ...first, ...rest, mark('CloseStatement')];
}

function converted(text: string, written: readonly JinjaToken[]): Token[] | undefined {
  const tokens: (Token[] | undefined)[] = [];
  for (let index = 0; index < written.length; index++) {
    const token = written[index] as JinjaToken;
    const before = written[index - 1];
    if (token.text === 'is' && before?.text !== '.') {
      const test = testAt(text, written, index);
      tokens.push(test.tokens);
      index = test.last;
    } else if (token.kind === 'brackets') {
      tokens.push(bracketed(text, token, isOperand(before)));
    } else if (token.kind === 'string') {
      tokens.push([{ type: 'StringLiteral', value: decodeStrings(text, [token]).value }]);
    } else if (token.kind === 'symbol') {
      const symbol = token.text === '/' && written[index + 1]?.text === '/' ? '//' : token.text;
      if (symbol === '//') index++;
      const type = SYMBOLS.find(([pattern]) => pattern.test(symbol))?.[1];
      tokens.push(type && [{ type, value: symbol }]);
    } else if (before?.text === '.') {
      // `rows.0.1` holds no fraction.
      tokens.push(
        token.text
          .split('.')
          .flatMap((it) => [mark('Dot'), name(it)])
          .slice(1),
      );
    } else {
      // A number goes as a name, since the library would round a long one.
      const number = /^\d[\d_]*(?:\.[\d_]+)?(?:e[-+]?\d+)?/i.exec(
        text.slice(token.start, token.end + 99),
      );
      const whole = number?.[0] ?? token.text;
      while ((written[index + 1]?.start ?? Infinity) < token.start + whole.length) index++;
      tokens.push([name(whole)]);
    }
  }
  return tokens.includes(undefined) ? undefined : tokens.flatMap((it) => it ?? []);
}

/** The library's tests take no argument, so `x is not in y` goes as the filter `x | is not in(y)`. */
function testAt(
  text: string,
  written: readonly JinjaToken[],
  index: number,
): { tokens: Token[] | undefined; last: number } {
  const at = written[index + 1]?.text === 'not' ? index + 2 : index + 1;
  const words = written.slice(index, at + 1).map((it) => it.text);
  const filter = [mark('Pipe'), name(words.join(' '))];
  const argument = written[at + 1];
  if (argument === undefined || !isOperand(argument)) return { tokens: filter, last: at };
  const given = converted(text, argument.text === '(' ? argument.inside : [argument]);
  return {
    tokens: given && [...filter, ...inParentheses(given)],
    last: at + 1,
  };
}

/** The library reads neither `()` nor `(a,)`, but it does read such a list of arguments. */
function bracketed(text: string, token: JinjaToken, followsOperand: boolean): Token[] | undefined {
  const inner = converted(text, token.inside);
  const kind = BRACKETS[token.text as keyof typeof BRACKETS];
  const isShortTuple =
    kind === 'Paren' && !followsOperand && (token.inside.at(-1)?.text ?? ',') === ',';
  const callee = isShortTuple ? [name(TUPLE)] : [];
  return inner && [...callee, mark(`Open${kind}`), ...inner, mark(`Close${kind}`)];
}

function inParentheses(tokens: readonly Token[]): Token[] {
  return [mark('OpenParen'), ...tokens, mark('CloseParen')];
}

function isOperand(token: JinjaToken | undefined): boolean {
  return token !== undefined && token.kind !== 'symbol' && !OPERATOR_WORD.test(token.text);
}

function name(value: string): Token {
  return { type: 'Identifier', value };
}

function mark(type: Token['type']): Token {
  return { type, value: '' };
}
