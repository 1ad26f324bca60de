// Writes and reads times by a date pattern, with a target's table of codes.
import { call, caseWhen, cast, copy, integer, test, text } from '#ir/build';
import type { Call, Cast, Expression } from '#ir/target-tree';
import type { PatternPart, TimePattern } from '#ir/time';
import { INT, STRING, TIMESTAMP } from '#ir/types';
import { typed, type Mapping, type Site } from '#target';
import { holds, javaLetters, type PatternTable } from './pattern-codes.js';
import { escapeRegex } from './regex.js';
import { concat, part, plus } from './trees.js';

function codeOf(piece: PatternPart, { codes, escape }: PatternTable): string | undefined {
  return piece.kind === 'text' ? escape(piece.text) : codes[javaLetters(piece)];
}

/** `formatTime`. A part that has no code is computed, and joined to the rest. */
export function formatWith(
  table: PatternTable,
  format: (time: Expression, pattern: Expression) => Expression,
): Mapping<'formatTime'> {
  const byCodes = (run: TimePattern, time: Expression, site: Site<Call>): Expression => {
    const pieces: (Expression | string)[] = [];
    for (const piece of run) {
      const code = codeOf(piece, table);
      const last = pieces.at(-1);
      if (code !== undefined && typeof last === 'string') pieces[pieces.length - 1] = last + code;
      else pieces.push(code ?? computedPart(piece, time, site));
    }
    const formatted = (codes: string): Expression => typed(STRING, format(time, text(codes)));
    return concat(...pieces.map((it) => (typeof it === 'string' ? formatted(it) : it)));
  };
  return ([time], site) => {
    const { pattern = [] } = site.node;
    if (table.write === undefined) return byCodes(pattern, time, site);
    const runs: (Expression | PatternPart[])[] = [];
    for (const piece of pattern) {
      const written = table.write(piece, time, pattern);
      const last = runs.at(-1);
      if (written === undefined && Array.isArray(last)) last.push(piece);
      else runs.push(written ?? [piece]);
    }
    return concat(...runs.map((run) => (Array.isArray(run) ? byCodes(run, time, site) : run)));
  };
}

function computedPart(piece: PatternPart, time: Expression, site: Site<Call>): Expression {
  const padded = (value: Expression, digits: number): Expression =>
    call('padStart', [cast(value, STRING), integer(digits), text('0')], STRING);
  if (piece.kind === 'fraction') {
    const micros = padded(part('microsecond', time), 6);
    return call('padEnd', [micros, integer(piece.digits), text('0')], STRING);
  }
  if (piece.kind === 'meridiem') {
    return caseWhen(test('less', part('hour', time), integer(12)), text('AM'), text('PM'));
  }
  if (piece.kind !== 'number') return site.refuse(`${javaLetters(piece)} in a date pattern`);
  const remainder = (value: Expression, divisor: number): Expression =>
    call('remainder', [value, integer(divisor)], INT);
  const value =
    piece.field === 'yearOfCentury'
      ? remainder(part('year', time), 100)
      : piece.field === 'hour12'
        ? plus(remainder(plus(part('hour', time), 11), 12), 1)
        : part(piece.field, time);
  if (piece.digits === 1) return cast(value, STRING);
  const isShort = test('less', value, integer(10 ** (piece.digits - 1)));
  return caseWhen(isShort, padded(value, piece.digits), cast(value, STRING));
}

/** `parseTime`, for a target whose parser takes the text and the pattern and no more. */
export function parseWith(
  table: PatternTable,
  parse: (value: Expression, pattern: Expression, isLenient: boolean) => Expression,
): Mapping<'parseTime'> {
  return ([given], site) => {
    const exact = parseExactly(given, table, site);
    if (exact !== undefined) return exact;
    const { value, pattern } = parseArguments(given, table, site);
    return parse(value, text(pattern), site.node.lenient === true);
  };
}

/**
 * Goes round the target's parser where that would misread a part, or would pass over a missing
 * zero for which the source gives NULL. Undefined where there is no need, or no way.
 */
export function parseExactly(
  value: Expression,
  { misreads = [] }: PatternTable,
  site: Site<Call>,
): Cast | undefined {
  const { lenient, pattern = [] } = site.node;
  const isNeeded = lenient || misreads.some((name) => holds(pattern, name));
  return isNeeded ? parseThroughIso(value, site) : undefined;
}

/** The text and pattern for a target's parser, whose own default year and century may differ. */
export function parseArguments(
  value: Expression,
  table: PatternTable,
  site: Site<Call>,
): { value: Expression; pattern: string } {
  const given = site.node.pattern ?? [];
  if (holds(given, 'yearOfCentury')) {
    const message = `Assumed that two-digit years are below 69: ${site.target.title} puts later ones in the 1900s.`;
    site.warn('assumed-century', message, 'Use four-digit years.');
  }
  const hasYear = holds(given, 'year') || holds(given, 'yearOfCentury');
  const year: TimePattern = [
    { kind: 'number', field: 'year', digits: 4 },
    { kind: 'text', text: ' ' },
  ];
  const pattern = [...(hasYear ? [] : year), ...given]
    .map((it) => {
      const letters = javaLetters(it);
      const code = codeOf(it, table) ?? table.readingCodes?.[letters];
      return code ?? site.refuse(`reading ${letters} in a date pattern`);
    })
    .join('');
  return { value: hasYear ? value : concat('1970 ', value), pattern };
}

const ISO_FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'fraction'];

/** Reads a pattern of plain numbers by putting them in ISO order. Undefined for any other. */
export function parseThroughIso(value: Expression, { node }: Site<Call>): Cast | undefined {
  const groups = new Map<string, string>();
  let regex = '';
  for (const piece of node.pattern ?? []) {
    if (piece.kind === 'text') {
      regex += escapeRegex(piece.text);
      continue;
    }
    if (piece.kind !== 'number' && piece.kind !== 'fraction') return undefined;
    const field = piece.kind === 'number' ? piece.field : 'fraction';
    if (field !== 'yearOfCentury' && !ISO_FIELDS.includes(field)) return undefined;
    const widths =
      field === 'fraction' ? `1,${piece.digits}` : piece.digits === 1 ? '1,2' : piece.digits;
    regex += `([0-9]{${field === 'year' ? 4 : widths}})`;
    const group = `$${groups.size + 1}`;
    if (field === 'yearOfCentury') groups.set('year', `20${group}`);
    else groups.set(field, group);
  }
  const read = (field: string, otherwise: string): string => groups.get(field) ?? otherwise;
  const date = `${read('year', '1970')}-${read('month', '01')}-${read('day', '01')}`;
  const clock = `${read('hour', '00')}:${read('minute', '00')}:${read('second', '00')}`;
  const whole = text(`^${regex}\\z`);
  const iso = text(`${date} ${clock}.${read('fraction', '0')}`);
  const reordered = caseWhen(
    test('regexMatches', value, whole),
    call('regexReplace', [value, whole, iso], STRING),
  );
  return copy(cast(reordered, TIMESTAMP), { lenient: node.lenient });
}
