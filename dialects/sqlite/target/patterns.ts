// Date patterns. SQLite has no names of months or days, and no parser but that of ISO text.
import { caseWhen, integer, test, text } from '../../../src/ir/build.js';
import type { Call, Expression } from '../../../src/ir/expression.js';
import type { PatternPart } from '../../../src/ir/time.js';
import { STRING } from '../../../src/ir/types.js';
import { fn, op, typed } from '../../../src/target/native.js';
import type { Mapping } from '../../../src/target/target.js';
import { formatWith, type PatternCodes } from '../../common/patterns.js';
import { concat, part } from '../../common/trees.js';
import { globLiteral } from './globs.js';
import { fractionDigits, readable, substr, withFraction, withoutZeros } from './timestamps.js';

const CODES: PatternCodes = {
  escape: (plain) => plain.replaceAll('%', '%%'),
  codes: {
    ...{ year4: '%Y', month2: '%m', day2: '%d', dayOfYear3: '%j' },
    ...{ hour2: '%H', hour122: '%I', meridiem: '%p', minute2: '%M', second2: '%S' },
  },
};

const NAMES = {
  month: 'January February March April May June July August September October November December',
  weekday: 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday',
};

function nameOf({ field, style }: PatternPart & { kind: 'name' }, time: Expression): Expression {
  const arms = NAMES[field].split(' ').map((name, index) => ({
    when: integer(index + 1),
    then: text(style === 'short' ? name.slice(0, 3) : name),
  }));
  const operand = part(field === 'month' ? 'month' : 'isoDayOfWeek', time);
  return { kind: 'case', operand, arms, type: STRING, span: time.span };
}

const formatCoded = formatWith(CODES, (time, pattern) => fn('strftime', pattern, readable(time)));

export const formatTime: Mapping<Call> = (args, site) => {
  const pieces: (Expression | PatternPart[])[] = [];
  for (const piece of site.node.pattern ?? []) {
    const last = pieces.at(-1);
    if (piece.kind === 'name') pieces.push(nameOf(piece, args[0]));
    else if (piece.kind === 'fraction') pieces.push(fractionDigits(args[0], piece.digits));
    else if (Array.isArray(last)) last.push(piece);
    else pieces.push([piece]);
  }
  const format = (pattern: PatternPart[]): Expression => {
    const [only] = pattern;
    if (pattern.length === 1 && only?.kind === 'text' && pieces.length > 1) return text(only.text);
    return formatCoded(args, { ...site, node: { ...site.node, pattern } });
  };
  return concat(...pieces.map((it) => (Array.isArray(it) ? format(it) : typed(STRING, it))));
};

const ISO_FIELDS = [
  ['year', '', '1970'],
  ['month', '-', '01'],
  ['day', '-', '01'],
  ['hour', ' ', '00'],
  ['minute', ':', '00'],
  ['second', ':', '00'],
] as const;

/** Cuts fields of fixed width out of the text, and puts them in ISO order. */
export const parseTime: Mapping<Call> = ([value], site) => {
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
      site.refuse(
        'this date pattern',
        'It can read only numbers of fixed width, as in dd/MM/yyyy.',
      );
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
