// The date patterns of a statement. They are taken from its text, as the IR holds only those that
// can be translated, and none of a computed column's.
import { builtInName } from '#lower/syntax-search';
import { words } from '#syntax/grammar';
import type * as syntax from '#syntax/tree/index';
import type { Change } from '../rule.js';
import type { Written } from '../written.js';

/** The functions whose second argument is a pattern. */
const FUNCTIONS = words(`date_format from_unixtime to_char to_date to_timestamp to_timestamp_ltz
  to_timestamp_ntz to_unix_timestamp to_varchar try_to_date try_to_timestamp unix_timestamp`);

const QUOTE_OR_RUN = /'[^']*'|([A-Za-z])\1*/g;
/** to_char takes formats for numbers as well. */
const NUMBER_FORMAT = /^[09$,.dglmiprs]*[09][09$,.dglmiprs]*$/i;
/** The I of PostgreSQL's and Oracle's MI, which means nothing here in either case. */
const FOREIGN_LETTER = /^i/i;

export interface Pattern {
  readonly literal: syntax.StringLiteral;
  /** The runs of one letter outside quotes, such as `yyyy`, `MM` and `dd`. */
  readonly runs: readonly string[];
}

export function patternsOf(written: Written): Pattern[] {
  return written.all('call').flatMap((call) => {
    const [, literal] = call.args;
    if (literal?.kind !== 'string' || !FUNCTIONS.has(builtInName(call))) return [];
    if (literal.parts !== undefined || NUMBER_FORMAT.test(literal.value)) return [];
    const matches = [...literal.value.matchAll(QUOTE_OR_RUN)];
    return [{ literal, runs: matches.flatMap(([run, letter]) => (letter ? [run] : [])) }];
  });
}

/**
 * Puts the runs at these positions in the other case. Absent where quoted text is in the way, or
 * where that would not repair the pattern.
 */
export function changeCase(
  { literal, runs }: Pattern,
  positions: readonly number[],
): Change | undefined {
  if (runs.some((run) => FOREIGN_LETTER.test(run))) return undefined;
  const letters = /([A-Za-z])\1*/g;
  // The T of an ISO time is the one quoted letter that is common.
  const written = literal.raw.match(letters)?.filter((run) => run !== 'T');
  if (written?.join() !== runs.join()) return undefined;
  let position = 0;
  const text = literal.raw.replace(letters, (run) => {
    if (run === 'T' || !positions.includes(position++)) return run;
    return run === run.toLowerCase() ? run.toUpperCase() : run.toLowerCase();
  });
  return { title: `Write ${text}`, edits: [{ span: literal.span, text }] };
}

export function positionsOf(
  { runs }: Pattern,
  passes: (letter: string, position: number) => boolean,
): number[] {
  return runs.flatMap((run, position) => (passes(run.charAt(0), position) ? [position] : []));
}
