// Finds the queries in a script of any dialect, and pairs those of two scripts.
import type { Span } from '#text';
import { afterGroup, isName, keywordAt, nameOf, pathAt, type Token } from './tokens.js';

export interface FoundQuery {
  readonly use: 'query' | 'insert' | 'create';
  /** The last part of the name of the table or view that it fills. */
  readonly destination?: string;
  /** The list of columns after that name. */
  readonly columns?: readonly string[];
  readonly tokens: readonly Token[];
  /** Of the whole statement. */
  readonly span: Span;
}

const QUERY_STARTS = new Set(['SELECT', 'WITH', 'VALUES', 'FROM', 'TABLE', 'PIVOT', 'UNPIVOT']);
const INSERT_WORDS = new Set(['INTO', 'OVERWRITE', 'TABLE', 'OR', 'REPLACE', 'IGNORE']);
const AFTER_QUERY =
  /^(RETURNING|ON (CONFLICT|DUPLICATE)|WITH (NO )?DATA|WITH (\w+ )?CHECK OPTION)\b/;

export function splitStatements(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [[]];
  for (const token of tokens) {
    const current = statements.at(-1) ?? [];
    if (token.text === ';') statements.push([]);
    // A dbt model starts with `{{ config(...) }}`.
    else if (token.kind !== 'tag' || current.length > 0) current.push(token);
  }
  return statements.filter((statement) => statement.length > 0);
}

export function spanOf(tokens: readonly Token[]): Span {
  return { start: tokens[0]?.span.start ?? 0, end: tokens.at(-1)?.span.end ?? 0 };
}

/** The query that a statement runs: itself, or that of an INSERT, a CREATE TABLE AS or a view. */
export function queryIn(tokens: readonly Token[]): FoundQuery | undefined {
  const span = spanOf(tokens);
  const word = (index: number): string => keywordAt(tokens, index);
  if (word(0) === 'CREATE') {
    const object = findOutside(tokens, 1, (at) => /^(TABLE|VIEW|FUNCTION|MACRO)$/.test(word(at)));
    if (word(object) !== 'TABLE' && word(object) !== 'VIEW') return undefined;
    const { end, ...named } = destinationAt(tokens, object + (word(object + 1) === 'IF' ? 4 : 1));
    const as = findOutside(tokens, end, (at) => word(at) === 'AS' && startsQuery(tokens, at + 1));
    if (as === tokens.length) return undefined;
    return { use: 'create', ...named, tokens: queryFrom(tokens, as + 1), span };
  }
  if (word(0) !== 'INSERT' && !startsQuery(tokens, 0)) return undefined;
  const insert = findOutside(tokens, 0, (at) => word(at) === 'INSERT' && word(at + 1) !== '(');
  if (insert === tokens.length) return { use: 'query', tokens, span };
  let name = insert + 1;
  while (INSERT_WORDS.has(word(name))) name++;
  const { end, ...named } = destinationAt(tokens, name);
  const start = findOutside(tokens, end, (at) => startsQuery(tokens, at));
  if (start === tokens.length) return undefined;
  const query = [...tokens.slice(0, insert), ...queryFrom(tokens, start)];
  return { use: 'insert', ...named, tokens: query, span };
}

export function startsQuery(tokens: readonly Token[], start: number): boolean {
  let index = start;
  while (keywordAt(tokens, index) === '(') index++;
  return QUERY_STARTS.has(keywordAt(tokens, index));
}

/** The first index outside parentheses that passes the test, or the number of tokens. */
export function findOutside(
  tokens: readonly Token[],
  start: number,
  passes: (index: number) => boolean,
): number {
  let index = start;
  while (index < tokens.length && !passes(index)) {
    index = keywordAt(tokens, index) === '(' ? afterGroup(tokens, index) : index + 1;
  }
  return Math.min(index, tokens.length);
}

function queryFrom(tokens: readonly Token[], start: number): Token[] {
  const words = (at: number): string =>
    [0, 1, 2, 3].map((ahead) => keywordAt(tokens, at + ahead)).join(' ');
  const from = start + Number(tokens[start]?.text !== '(');
  const end = findOutside(tokens, from, (at) => AFTER_QUERY.test(words(at)));
  return tokens.slice(start, end);
}

function destinationAt(
  tokens: readonly Token[],
  start: number,
): { destination?: string; columns?: string[]; end: number } {
  const { path, end: afterName } = pathAt(tokens, start);
  // The parentheses of IDENTIFIER(...) are part of the name, which is not known then.
  const isComputed = keywordAt(tokens, start) === 'IDENTIFIER' && isArgument(tokens, afterName);
  const end = isComputed ? afterGroup(tokens, afterName) : afterName;
  const destination = isComputed ? undefined : path.at(-1);
  if (keywordAt(tokens, end) !== '(' || startsQuery(tokens, end)) return { destination, end };
  const close = afterGroup(tokens, end) - 1;
  const columns: string[] = [];
  for (let index = end; index < close;) {
    const token = tokens[index + 1];
    if (isName(token)) columns.push(nameOf(token));
    index = findOutside(tokens, index + 1, (at) => at >= close || tokens[at]?.text === ',');
  }
  return { destination, columns, end: close + 1 };
}

/** Whether a group opens at the index that cannot be the columns of a table called `identifier`. */
function isArgument(tokens: readonly Token[], open: number): boolean {
  if (keywordAt(tokens, open) !== '(') return false;
  const end = afterGroup(tokens, open);
  const isFollowed = keywordAt(tokens, end) === '(' && !startsQuery(tokens, end);
  return isFollowed || tokens.slice(open + 1, end - 1).some((it) => it.text !== ',' && !isName(it));
}

interface Pairing<T> {
  readonly pairs: ReadonlyMap<T, FoundQuery>;
  /** Views and tables that only the translation creates, for its other queries to read. */
  readonly helpers: readonly FoundQuery[];
  readonly unpaired: readonly FoundQuery[];
}

/** Pairs the queries that fill a table of the same name, and then the rest in their order. */
export function pairQueries<T extends { readonly destination?: string }>(
  sources: readonly T[],
  translations: readonly FoundQuery[],
): Pairing<T> {
  const pairs = new Map<T, FoundQuery>();
  const spare = new Set(translations);
  for (const source of sources.filter(({ destination }) => destination !== undefined)) {
    const match = [...spare].find(({ destination }) => destination === source.destination);
    if (match === undefined) continue;
    pairs.set(source, match);
    spare.delete(match);
  }
  const waiting = sources.filter((source) => !pairs.has(source));
  const helpers = spare.size > waiting.length ? [...spare].filter((it) => it.use === 'create') : [];
  const rest = [...spare].filter((it) => !helpers.includes(it));
  if (rest.length !== waiting.length) return { pairs, helpers, unpaired: rest };
  waiting.forEach((source, index) => rest[index] && pairs.set(source, rest[index]));
  return { pairs, helpers, unpaired: [] };
}
