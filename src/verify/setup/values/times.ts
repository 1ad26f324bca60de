// Dates, times and their parts, which together make one valid time for each end of a range.
import type { Use } from './uses.js';
import { anyWord, wordsOf, type Variable } from './variable.js';

export const DEFAULT_YEAR = 2023;

const DATE = 'yyyy-MM-dd';
const TIMESTAMP = 'yyyy-MM-dd HH:mm:ss';
/** Stand for seconds and milliseconds since 1970, which no pattern has letters for. */
const EPOCH = 'epoch';
const EPOCH_MILLIS = 'epoch millis';

const AMOUNT = anyWord(
  'days hours months years minutes weeks seconds n num number count offset lag lookback interval',
);
const BY_WORD: readonly (readonly [RegExp, string])[] = [
  [anyWord('yyyymmddhh'), 'yyyyMMddHH'],
  [anyWord('yyyymmdd ymd ds_nodash date_key date_id datekey'), 'yyyyMMdd'],
  [anyWord('yyyymm'), 'yyyyMM'],
  [anyWord('year_month yearmonth ym'), 'yyyy-MM'],
  [anyWord('millis ms'), EPOCH_MILLIS],
  [anyWord('epoch unix unixtime'), EPOCH],
  [
    anyWord('ts time timestamp datetime watermark at data_interval_start data_interval_end'),
    TIMESTAMP,
  ],
  [anyWord('date dt ds today yesterday tomorrow snapshot bizdate cutoff'), DATE],
  [anyWord('year yr yyyy'), 'yyyy'],
  [anyWord('month mon mm'), 'MM'],
  [anyWord('day dd'), 'dd'],
  [anyWord('hour hr hh'), 'HH'],
  [anyWord('minute'), 'mm'],
  [anyWord('second ss'), 'ss'],
];
const BY_SUFFIX: readonly (readonly [RegExp, string])[] = [
  [/^-\d\d-\d\d/, 'yyyy'],
  [/^-[0-3]\d(?!\d)/, 'yyyy-MM'],
  [/^[ T]\d\d:\d\d/, DATE],
];
const BY_CALL: Readonly<Record<string, readonly string[] | undefined>> = {
  MAKE_DATE: ['yyyy', 'MM', 'dd'],
  MAKE_TIMESTAMP: ['yyyy', 'MM', 'dd', 'HH', 'mm', 'ss'],
};
const STRFTIME: Readonly<Record<string, string>> = {
  Y: 'yyyy',
  m: 'MM',
  d: 'dd',
  H: 'HH',
  M: 'mm',
  S: 'ss',
};

/** The pattern of the variable's value, if that is a time or a part of one. */
export function timePattern(variable: Variable, all: readonly Variable[]): string | undefined {
  const { name, words, uses } = variable;
  const whole = uses.filter(({ isWhole }) => isWhole);
  const formatted = /\.strftime\(\s*['"](.*)['"]/.exec(name)?.[1];
  if (formatted) return formatted.replace(/%(\w)/g, (_, letter: string) => STRFTIME[letter] ?? '');
  const stated =
    whole.find(({ pattern }) => pattern)?.pattern ??
    whole.map(({ call = '', argument = 0 }) => BY_CALL[call]?.[argument]).find(Boolean);
  if (stated !== undefined) return stated;

  const isAmount = AMOUNT.test(words) && !words.includes('data_interval');
  const partners = whole.map(({ partner = '' }) => patternOfWords(wordsOf(partner)));
  const named = isAmount ? undefined : (patternOfWords(words) ?? partners.find(Boolean));
  const isPart = named !== undefined && named.length <= 4;
  const joined = BY_SUFFIX.find(([form]) => uses.some(({ suffix }) => form.test(suffix)))?.[1];
  const has = (pattern: string): boolean => all.some((it) => patternOfWords(it.words) === pattern);
  const isAmongParts = (named === 'dd' && has('MM')) || (named === 'MM' && has('yyyy'));
  if (joined !== undefined && !isAmongParts) return joined;

  const types = new Set(whole.map(({ type }) => type?.kind));
  // The source reads a month as its first day.
  if (named === 'yyyy-MM' && !types.has('integer')) return named;
  if (isPart && whole.length < uses.length && (isAmongParts || named === 'yyyy')) return named;
  if (types.has('date') || types.has('timestamp') || whole.some(isReadAsTime)) {
    return named === TIMESTAMP && !types.has('date') ? TIMESTAMP : DATE;
  }
  const isNumber = types.has('integer') || types.has('decimal') || types.has('float');
  if (isNumber && named === TIMESTAMP) return EPOCH;
  if (isNumber) return named?.replace(/\W/g, '').replace('epochmillis', EPOCH_MILLIS);
  // A day in quotes with no month beside it is a date.
  const isText = uses.every(({ form }) => form === 'text' || form === 'bound') && whole.length > 0;
  if (isPart && isText && !isAmongParts) return { dd: DATE, MM: 'yyyy-MM' }[named] ?? named;
  return named;
}

function patternOfWords(words: string): string | undefined {
  return BY_WORD.find(([form]) => form.test(words))?.[1];
}

function isReadAsTime({ call = '', argument }: Use): boolean {
  return (
    argument === 0 && /^(TO_DATE|DATE|TO_TIMESTAMP|DATE_(ADD|SUB|FORMAT)|ADD_MONTHS)$/.test(call)
  );
}

/** The year of the values: one that the script's own dates let through. */
export function yearFor(text: string): number {
  const years = (form: RegExp): number[] =>
    [...text.matchAll(form)].map(([, year]) => Number(year)).filter((it) => it > 1980 && it < 2090);
  const earliest = Math.max(...years(/(?:(?<!<)>=?|between)\s*\w*\s*\(?'(\d{4})-\d\d/gi)) + 1;
  const latest = Math.min(...years(/<=?\s*\w*\s*\(?'(\d{4})-\d\d/g)) - 1;
  return Math.max(earliest, Math.min(DEFAULT_YEAR, latest));
}

/**
 * Every field has two digits, so that it is right with or without padding, and grows with the rank,
 * so that a start is before its end in any unit. `serial` tells apart the dates of one rank.
 */
export function timeText(pattern: string, rank: number, serial: number, year: number): string {
  const isPart = pattern.length <= 4;
  const time = Date.UTC(
    pattern === 'yyyy' ? year + rank : year,
    10 + rank,
    17 + 5 * rank + (isPart ? 0 : serial % 5),
    14 + 4 * rank,
    30 + 10 * rank,
    45,
  );
  if (pattern === EPOCH || pattern === EPOCH_MILLIS)
    return String(pattern === EPOCH ? time / 1000 : time);
  const [yyyy = '', MM, dd, HH, mm, ss] = new Date(time).toISOString().split(/\D/);
  const fields: Record<string, string | undefined> = {
    y: yyyy,
    M: MM,
    d: dd,
    H: HH,
    h: '10',
    m: mm,
    s: ss,
    a: 'AM',
    X: 'Z',
    Z: '+0000',
  };
  return pattern.replace(
    /'([^']*)'|([a-zA-Z])\2*/g,
    (run, quoted?: string, letter: string = '') => {
      if (run === 'yy') return yyyy.slice(2);
      if (run === 'MMM') return ['Oct', 'Nov', 'Dec'][rank + 1] ?? run;
      return quoted ?? (letter === 'S' ? '0'.repeat(run.length) : (fields[letter] ?? run));
    },
  );
}
