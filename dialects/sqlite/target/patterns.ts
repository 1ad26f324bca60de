// Date patterns. SQLite has no names of months or days, and no parser but that of ISO text.
import { STRFTIME } from '#common/pattern-codes';
import { formatWith } from '#common/patterns';
import { concat, part } from '#common/trees';
import { caseWhen, integer, makeTarget, test, text } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { namesOf, type PatternName, type PatternPart, type TimePattern } from '#ir/time';
import { STRING } from '#ir/types';
import { fn, op, typed, type Mapping } from '#target';
import { globLiteral } from './globs.js';
import { fractionDigits, readable, substr, withFraction, withoutZeros } from './timestamps.js';

function nameOf(piece: PatternName, time: Expression): Expression {
  const arms = namesOf(piece).map((name, index) => ({
    when: integer(index + 1),
    then: text(name),
  }));
  const operand = part(piece.field === 'month' ? 'month' : 'isoDayOfWeek', time);
  return makeTarget.case({ operand, arms, type: STRING, span: time.span });
}

function write(piece: PatternPart, time: Expression, all: TimePattern): Expression | undefined {
  if (piece.kind === 'name') return nameOf(piece, time);
  if (piece.kind === 'fraction') return typed(STRING, fractionDigits(time, piece.digits));
  if (piece.kind !== 'text' || all.length === 1) return undefined;
  // Text needs no `strftime` of its own, since a NULL time makes its neighbours NULL.
  const index = all.indexOf(piece);
  const joinsCode = [all[index - 1], all[index + 1]].some(
    (it) => it?.kind === 'number' || it?.kind === 'meridiem',
  );
  return joinsCode ? undefined : text(piece.text);
}

export const formatTime = formatWith({ ...STRFTIME, write }, (time, pattern) =>
  fn('strftime', pattern, readable(time)),
);

const ISO_FIELDS = [
  ['year', '', '1970'],
  ['month', '-', '01'],
  ['day', '-', '01'],
  ['hour', ' ', '00'],
  ['minute', ':', '00'],
  ['second', ':', '00'],
] as const;

/** Cuts fields of fixed width out of the text, and puts them in ISO order. */
export const parseTime: Mapping<'parseTime'> = ([value], site) => {
  const { pattern = [], lenient } = site.node;
  const fields = new Map<string, Expression>();
  let shape = '';
  let position = 1;
  for (const piece of pattern) {
    if (piece.kind === 'text') {
      shape += globLiteral(piece.text);
      position += [...piece.text].length;
    } else if (piece.kind === 'fraction' && piece === pattern.at(-1)) {
      shape += '[0-9]*';
      fields.set('fraction', substr(value, position, Math.min(piece.digits, 6)));
    } else if (piece.kind === 'number' && piece.digits > 1 && isIsoField(piece.field)) {
      const digits = substr(value, position, piece.digits);
      if (piece.field === 'yearOfCentury') fields.set('year', concat('20', digits));
      else fields.set(piece.field, digits);
      shape += '[0-9]'.repeat(piece.digits);
      position += piece.digits;
    } else {
      const help = 'It can read only numbers of fixed width, as in dd/MM/yyyy.';
      site.refuse('this date pattern', help);
    }
  }
  const pieces: (Expression | string)[] = [];
  for (const [field, separator, otherwise] of ISO_FIELDS) {
    for (const piece of [separator, fields.get(field) ?? otherwise]) {
      const last = pieces.at(-1);
      if (typeof piece === 'string' && typeof last === 'string') pieces.splice(-1, 1, last + piece);
      else if (piece !== '') pieces.push(piece);
    }
  }
  const iso = concat(...pieces);
  const digits = fields.get('fraction');
  const time = withFraction(iso, digits && withoutZeros(concat('.', digits)));
  if (!lenient) return time;
  // SQLite takes 30 February for a day in March, so a real time is one that it leaves unchanged.
  const isReal = op('=', fn('datetime', iso, text('+0 days')), iso);
  return caseWhen(test('and', op('GLOB', value, text(shape)), isReal), time);
};

function isIsoField(field: string): boolean {
  return field === 'yearOfCentury' || ISO_FIELDS.some(([name]) => name === field);
}
