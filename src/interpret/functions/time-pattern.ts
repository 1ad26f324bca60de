// Writes and reads timestamps by a pattern.
import { dayNumber, daysFromCivil } from '#ir/calendar';
import { namesOf, type PatternNumber, type PatternPart, type TimePattern } from '#ir/time';
import { FIELD_READERS, HOUR, MINUTE, SECOND, timestampAt } from '../clock.js';
import { Failure } from '../failure.js';
import { at, type Exact } from '../value.js';
import { escapedForRegex } from './patterns.js';

const NUMBER_READERS: Readonly<Record<PatternNumber, (time: Exact) => number>> = {
  ...FIELD_READERS,
  yearOfCentury: (time) => Math.abs(FIELD_READERS.year(time)) % 100,
  hour12: (time) => FIELD_READERS.hour(time) % 12 || 12,
};

type Fields = Partial<Record<PatternNumber | 'microsecond' | 'weekday' | 'afternoon', number>>;

/** How one part of a pattern is written and read. `syntax` is a regular expression for its text. */
interface PartFormat {
  readonly syntax: string;
  readonly write: (time: Exact) => string;
  readonly read: (text: string) => Fields;
}

export function timeFormatter(pattern: TimePattern): (time: Exact) => string {
  const formats = pattern.map(formatOf);
  return (time) => formats.map(({ write }) => write(time)).join('');
}

export function timeParser(pattern: TimePattern): (text: string) => Exact {
  const formats = pattern.map(formatOf);
  const regex = new RegExp(`^${formats.map(({ syntax }) => `(${syntax})`).join('')}$`, 'iu');
  return (text) => {
    const match = regex.exec(text);
    const fields = match && formats.map(({ read }, index) => read(at(match, index + 1)));
    const time = fields && timestampFrom(Object.assign({}, ...fields) as Fields);
    if (time !== null) return time;
    throw new Failure(
      'invalid-time',
      `'${text}' is not a time in the given pattern.`,
      'Correct the pattern, or filter out the rows that do not follow it.',
    );
  };
}

const WIDEST: Fields = { year: 4, dayOfYear: 3 };

function formatOf(part: PatternPart): PartFormat {
  switch (part.kind) {
    case 'text':
      return { syntax: escapedForRegex(part.text), write: () => part.text, read: () => ({}) };
    case 'number':
      return {
        syntax: `\\d{${part.digits},${Math.max(part.digits, WIDEST[part.field] ?? 2)}}`,
        write: (time) => String(NUMBER_READERS[part.field](time)).padStart(part.digits, '0'),
        read: (text) => ({ [part.field]: Number(text) }),
      };
    case 'fraction':
      return {
        syntax: `\\d{1,${part.digits}}`,
        write: (time) => cut(String(FIELD_READERS.microsecond(time)).padStart(6, '0'), part.digits),
        read: (text) => ({ microsecond: Number(cut(text, 6)) }),
      };
    case 'name': {
      const names = namesOf(part);
      const lowerCase = names.map((name) => name.toLowerCase());
      const numberAt = part.field === 'month' ? FIELD_READERS.month : FIELD_READERS.isoDayOfWeek;
      return {
        syntax: names.join('|'),
        write: (time) => at(names, numberAt(time) - 1),
        read: (text) => ({ [part.field]: lowerCase.indexOf(text.toLowerCase()) + 1 }),
      };
    }
    case 'meridiem':
      return {
        syntax: 'AM|PM',
        write: (time) => (FIELD_READERS.hour(time) < 12 ? 'AM' : 'PM'),
        read: (text) => ({ afternoon: Number(text.toUpperCase() === 'PM') }),
      };
  }
}

/** The digits of a fraction, cut or filled with zeros to the length. */
function cut(fraction: string, length: number): string {
  return fraction.padEnd(length, '0').slice(0, length);
}

function timestampFrom(fields: Fields): Exact | null {
  const { yearOfCentury, month = 1, day = 1, dayOfYear, hour12 = 12, afternoon = 0 } = fields;
  const { year = yearOfCentury === undefined ? 1970 : 2000 + yearOfCentury } = fields;
  const { hour = (hour12 % 12) + 12 * afternoon, minute = 0, second = 0, microsecond = 0 } = fields;
  const date = dayNumber(year, month, day);
  const isClock = hour12 >= 1 && hour12 <= 12 && hour < 24 && minute < 60 && second < 60;
  if (date === undefined || !isClock) return null;
  const days = dayOfYear === undefined ? date : daysFromCivil(year, 1, dayOfYear);
  const time = timestampAt(days, hour * HOUR + minute * MINUTE + second * SECOND + microsecond);
  return FIELD_READERS.year(time) === year ? time : null;
}
