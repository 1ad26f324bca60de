// Java's date pattern letters, as both sources use them.
import type { PatternNumber, PatternPart, TimePattern } from '#ir/time';
import { javaId } from '#ir/zone-names';
import { DiagnosticError, type Span } from '#text';
import type { TypingContext } from './context.js';
import { byWord } from './definition.js';

export type PatternUse = 'format' | 'parse';

/** The letters that stand for a number, with the most times that each may be repeated. */
const NUMBER_LETTERS = byWord<readonly [PatternNumber, number]>({
  y: ['year', 6],
  'Q q': ['quarter', 2],
  'M L': ['month', 2],
  d: ['day', 2],
  D: ['dayOfYear', 3],
  F: ['dayOfMonthWeek', 1],
  H: ['hour', 2],
  h: ['hour12', 2],
  K: ['hour11', 2],
  k: ['hour24', 2],
  m: ['minute', 2],
  s: ['second', 2],
});

/** How the zone letters print UTC. */
const UTC_SPELLINGS = byWord({
  'X XX XXX XXXX XXXXX ZZZZZ': 'Z',
  x: '+00',
  'xx xxxx Z ZZ ZZZ': '+0000',
  'xxx xxxxx': '+00:00',
  'O OOOO ZZZZ': 'GMT',
  'z zz zzz VV': 'UTC',
  zzzz: 'Coordinated Universal Time',
});

const ERAS = byWord({ 'G GG GGG': 'AD', GGGG: 'Anno Domini' });

const MOST_VARIANTS = 8;

const TOKEN = /''|'(?:[^']|'')*'|([A-Za-z])\1*|[^]/g;

function words(text: string): PatternPart {
  return { kind: 'text', text };
}

function number(field: PatternNumber, digits: number): PatternPart {
  return { kind: 'number', field, digits };
}

/** `yyyy-MM-dd HH:mm:ss`, then that many digits of the fraction. */
export function standardPattern(fractionDigits = 0, separator = ' '): TimePattern {
  const date = [number('year', 4), words('-'), number('month', 2), words('-'), number('day', 2)];
  const colon = words(':');
  const time = [number('hour', 2), colon, number('minute', 2), colon, number('second', 2)];
  const fraction: PatternPart[] = [words('.'), { kind: 'fraction', digits: fractionDigits }];
  return [...date, words(separator), ...time, ...(fractionDigits === 0 ? [] : fraction)];
}

/** Whether a cast reads all the text that fits this pattern, and reads it the same way. */
export function isIsoPattern(written: string): boolean {
  return /^yyyy-MM-dd(?:(?: |'T')HH:mm(?::ss(?:\.S+)?(?:X+|Z|'Z')?)?)?$/.test(written);
}

/**
 * The pattern with and without each of its `[optional]` sections, the fullest first. Undefined where
 * they would be too many.
 */
export function patternVariants(written: string): string[] | undefined {
  // The variants of each section that is open, the whole pattern being the outermost.
  const open = [['']];
  const append = (endings: readonly string[]): void => {
    const starts = open.pop() ?? [];
    open.push(starts.flatMap((start) => endings.map((ending) => start + ending)));
  };
  const close = (): void => append([...(open.pop() ?? []), '']);
  for (const [token] of written.matchAll(TOKEN)) {
    if (token === '[') open.push(['']);
    else if (token === ']' && open.length > 1) close();
    else append([token]);
    if (open.flat().length > MOST_VARIANTS) return undefined;
  }
  while (open.length > 1) close();
  return open[0];
}

/** Throws a DiagnosticError for a pattern that the source rejects or the IR cannot say. */
export function readPattern(
  written: string,
  use: PatternUse,
  span: Span,
  context: TypingContext,
): TimePattern {
  const parts: PatternPart[] = [];
  for (const [token, letter] of written.matchAll(TOKEN)) {
    // A timestamp has every field, so it prints every optional section.
    if (use === 'format' && (token === '[' || token === ']')) continue;
    const part = letter
      ? readLetters(withoutWeekYear(token, span, context), use, context)
      : readText(token);
    if (part === undefined) throw unreadable(token, use, span);
    const last = parts.at(-1);
    if (part.kind === 'text' && last?.kind === 'text')
      parts.splice(-1, 1, words(last.text + part.text));
    else parts.push(part);
  }
  return parts;
}

function readText(token: string): PatternPart | undefined {
  if (token === "''") return words("'");
  if (token.length > 1) return words(token.slice(1, -1).replaceAll("''", "'"));
  return "'[]{}#".includes(token) ? undefined : words(token);
}

function readLetters(
  run: string,
  use: PatternUse,
  { zone, zoneText }: TypingContext,
): PatternPart | undefined {
  const letter = run.charAt(0);
  const style = run.length === 4 ? 'full' : 'short';
  if (run === 'yy') return number('yearOfCentury', 2);
  if (run === 'uuuu') return number('year', 4);
  if (run === 'a') return { kind: 'meridiem' };
  if (/^(?:M|L){3,4}$/.test(run)) return { kind: 'name', field: 'month', style };
  if (/^[Qq]{3,4}$/.test(run) && use === 'format') return { kind: 'name', field: 'quarter', style };
  if (/^E{1,4}$/.test(run)) return { kind: 'name', field: 'weekday', style };
  if (/^S{1,9}$/.test(run)) return { kind: 'fraction', digits: run.length };
  const utc = UTC_SPELLINGS.get(run);
  if (utc !== undefined) {
    if (use === 'parse') return { kind: 'zone', letters: run };
    // An offset has no name but its own.
    const id = javaId(zone, zoneText);
    if (run === 'VV' || (letter === 'z' && /^(?:GMT|UTC?)?[+-]/.test(id))) return words(id);
    return zone === 0 ? words(utc) : { kind: 'zone', letters: run };
  }
  const era = ERAS.get(run);
  if (era !== undefined) return words(era);
  const [field, longest = 0] = NUMBER_LETTERS.get(letter) ?? [];
  return field !== undefined && run.length <= longest ? number(field, run.length) : undefined;
}

/** YYYY is the year that the week belongs to, and nearly always a slip for yyyy. */
function withoutWeekYear(run: string, span: Span, { rules, diagnostics }: TypingContext): string {
  const isYear = run.startsWith('Y');
  if (!rules.time.hasWeekPatterns && /^[YwWuec]/.test(run)) {
    throw new DiagnosticError(
      'week-based-pattern',
      span,
      `${rules.engine} rejects ${run} in a date pattern, as it counts in weeks.`,
      isYear ? `Write ${run.toLowerCase()} for the year.` : 'Use weekofyear, dayofweek or extract.',
    );
  }
  if (!isYear) return run;
  diagnostics.warning(
    'week-based-year',
    span,
    `Took ${run} for the year. It is the year of the week, which differs around New Year.`,
    `Write ${run.toLowerCase()} for the year.`,
  );
  return run.toLowerCase();
}

function unreadable(token: string, use: PatternUse, span: Span): DiagnosticError {
  if (token === "'") {
    const help = "Close it, or write '' for a quote of its own.";
    return new DiagnosticError('invalid-pattern', span, 'A quote in this pattern is open.', help);
  }
  return new DiagnosticError(
    'unsupported-pattern',
    span,
    `Cannot translate ${token} in a pattern that ${use === 'format' ? 'prints' : 'reads'} a date.`,
    "Use the letters y, Q, M, d, D, E, H, h, a, m, s and S, and put other text in 'quotes'.",
  );
}
