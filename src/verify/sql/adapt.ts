// The few changes that make a query repeatable, and able to stand alone.
import { floorQuotient, shownAt, timestampText } from '#ir/calendar';
import { MICROSECONDS } from '#ir/time';
import { DATE, INSTANT, TIMESTAMP } from '#ir/types';
import { afterGroup, keywordAt, madeToken, type Token } from './tokens.js';
import type { SqlWriter } from './writer.js';

const PRESENT = /^(CURRENT_TIMESTAMP|(NOW|(GET_CURRENT|TRANSACTION|STATEMENT)_TIMESTAMP)\()/;
const LOCAL_TIME =
  /^(LOCALTIMESTAMP|UTC_TIMESTAMP|CURRENT_DATETIME|(SYSDATE|CURRENT_LOCALTIMESTAMP)\()/;
const TODAY = /^(CURRENT_DATE|UTC_DATE|(TODAY|CURDATE)\()/;
const READS_NOW_AS_TEXT = /^(DATE|TIME|DATETIME|JULIANDAY|UNIXEPOCH|STRFTIME)$/;

/** Puts the given time wherever the query reads the clock, so that both sides see the same. */
export function fixClock(query: readonly Token[], now: bigint, writer: SqlWriter): Token[] {
  const { instantType, looseTypes } = writer.target.profile;
  const shown = shownAt(now, writer.zone);
  const local = (): string => writer.typed(shown, TIMESTAMP);
  const instant = (): string => (writer.zone === 0 ? local() : writer.typed(now, INSTANT));
  const clocks: [RegExp, () => string][] = [
    [
      PRESENT,
      () => (instantType ? `CAST('${timestampText(now)}+00:00' AS ${instantType})` : instant()),
    ],
    [LOCAL_TIME, local],
    [TODAY, () => writer.typed(Number(floorQuotient(shown, MICROSECONDS.day)), DATE)],
  ];
  const result: Token[] = [];
  const calls: string[] = [];
  for (let index = 0; index < query.length; index++) {
    const token = query[index] as Token;
    const word = keywordAt(query, index);
    if (word === '(') calls.push(keywordAt(query, index - 1));
    if (word === ')') calls.pop();
    const isCall = keywordAt(query, index + 1) === '(';
    const isAlias = keywordAt(query, index - 1) === 'AS';
    const clock = clocks.find(([pattern]) => {
      const found = pattern.exec(`${word}${isCall ? '(' : ''}`)?.[0];
      return !isAlias && found?.replace('(', '') === word;
    });
    if (clock !== undefined) {
      result.push(madeToken(clock[1](), token.space || ' '));
      if (isCall) index = afterGroup(query, index + 1) - 1;
    } else if (
      looseTypes &&
      /^'now'$/i.test(token.text) &&
      READS_NOW_AS_TEXT.test(calls.at(-1) ?? '')
    ) {
      result.push(madeToken(local(), token.space));
    } else result.push(token);
  }
  return result;
}

/** Where the VALUES of an INSERT is no query by itself, gives each row the word that makes it one. */
export function withRowWords(query: readonly Token[]): readonly Token[] {
  if (keywordAt(query, 0) !== 'VALUES') return query;
  let depth = 0;
  return query.flatMap((token, index) => {
    const word = keywordAt(query, index);
    const opensRow = word === '(' && depth === 0 && keywordAt(query, index - 1) !== 'ROW';
    depth += Number(word === '(') - Number(word === ')');
    return opensRow ? [madeToken('ROW'), token] : [token];
  });
}
