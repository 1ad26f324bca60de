// Reads what a translation says that it assumed, so that the guesses can agree with it.
import { NO_SPAN, type Diagnostic } from '#text';
import { ALL_CANDIDATES, INTEGERS, NUMBERS, type Candidate } from './evidence.js';
import type { Guess } from './guess.js';

const WORDS: readonly (readonly [RegExp, readonly Candidate[]])[] = [
  [/\b(text|STRING)\b/, ['text']],
  [/\b(integers?|INT)\b/, INTEGERS],
  [/\bBIGINT\b/, ['bigint']],
  [/\bnumber\b/, NUMBERS],
  [/\b(float|double)\b/i, ['double']],
  [/\bdate\b/i, ['date']],
  [/\btimestamp(_ltz)?\b/i, ['timestamp']],
  [/\bboolean\b/i, ['boolean']],
];

function candidatesIn(words: string): Candidate[] {
  return WORDS.flatMap(([pattern, candidates]) => (pattern.test(words) ? candidates : []));
}

/** What the warning takes its value to be, such as "a TIMESTAMP, and not a DATE". */
export function assumedBy({ code, message }: Diagnostic): string | undefined {
  return code === 'assumed-type' ? /^Assumed that .*? is (.*)\.$/s.exec(message)?.[1] : undefined;
}

export function agreeWith(assumed: string, guess: Guess): void {
  const [, is = '', isNot = ''] = /^(.*?)(?:\b(?:not|neither)\b(.*))?$/s.exec(assumed) ?? [];
  const holder = /^an? (array|map)\b/i.exec(is)?.[1]?.toLowerCase();
  const value = holder === 'array' ? guess.element : holder === 'map' ? guess.entry.value : guess;
  const [wanted, unwanted] = [candidatesIn(is), candidatesIn(isNot)];
  if (wanted.length > 0) value.expect('assumed', wanted);
  else if (unwanted.length > 0) {
    const others = ALL_CANDIDATES.filter((it) => !unwanted.includes(it));
    value.expect('assumed', others);
  }
}

/** For a fault of the translation that one made with the guessed types does not have. */
export function followsFromGuesses(said: readonly Diagnostic[]): Diagnostic {
  const cause = said.some(({ code }) => code.startsWith('assumed-'))
    ? 'This follows from a guessed type that is not what the translation assumed'
    : 'This follows from a guessed type that the translation did not know';
  return {
    code: 'guessed-type',
    severity: 'note',
    message: `${cause}: translated with the guessed types declared, the statement agrees.`,
    help: 'Declare the real types, for translate and for verify, with --schema.',
    span: NO_SPAN,
  };
}
