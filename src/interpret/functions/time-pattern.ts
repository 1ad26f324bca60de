// Writes and reads timestamps by a pattern.
import { daysFromCivil, daysInMonth } from '../../ir/calendar.js';
import { namesOf, type PatternNumber, type PatternPart, type TimePattern } from '../../ir/time.js';
import { FIELD_READERS, HOUR, MINUTE, SECOND, timestampAt } from '../clock.js';
import { Failure } from '../failure.js';
import { at, type Exact } from '../value.js';
import { escapedForRegex } from './patterns.js';

const NUMBER_READERS: Readonly<Record<PatternNumber, (time: Exact) => number>> = {
  ...FIELD_READERS,
  yearOfCentury: (time) => Math.abs(FIELD_READERS.year(time)) % 100,
  hour12: (time) => FIELD_READERS.hour(time) % 12 || 12,
};

export function timeFormatter(pattern: TimePattern): (time: Exact) => string {
  const writers = pattern.map(partWriter);
  return (time) => writers.map((write) => write(time)).join('');
}

function partWriter(part: PatternPart): (time: Exact) => string {
  switch (part.kind) {
    case 'text':
      return () => part.text;
    case 'number':
      return (time) => String(NUMBER_READERS[part.field](time)).padStart(part.digits, '0');
    case 'fraction':
      return (time) => {
        const digits = String(FIELD_READERS.microsecond(time)).padStart(6, '0');
        return digits.padEnd(part.digits, '0').slice(0, part.digits);
      };
    case 'name': {
      const names = namesOf(part);
      const read = part.field === 'month' ? FIELD_READERS.month : FIELD_READERS.isoDayOfWeek;
      return (time) => at(names, read(time) - 1);
    }
    case 'meridiem':
      return (time) => (FIELD_READERS.hour(time) < 12 ? 'AM' : 'PM');
  }
}

type Fields = Partial<Record<PatternNumber | 'microsecond' | 'weekday' | 'afternoon', number>>;

export function timeParser(pattern: TimePattern): (text: string) => Exact {
  const regex = new RegExp(`^${pattern.map((part) => `(${partSyntax(part)})`).join('')}$`, 'iu');
  return (text) => {
    const match = regex.exec(text);
    const fields = match && pattern.map((part, index) => readPart(part, at(match, index + 1)));
    const time = fields && timestampFrom(Object.assign({}, ...fields) as Fields);
    if (time !== null) return time;
    throw new Failure(
      'invalid-time',
      `'${text}' is not a time in the given pattern.`,
      'Correct the pattern, or filter out the rows that do not follow it.',
    );
  };
}

function partSyntax(part: PatternPart): string {
  switch (part.kind) {
    case 'text':
      return escapedForRegex(part.text);
    case 'number': {
      const widest = part.field === 'year' ? 4 : part.field === 'dayOfYear' ? 3 : 2;
      return `\\d{${part.digits},${Math.max(part.digits, widest)}}`;
    }
    case 'fraction':
      return `\\d{1,${part.digits}}`;
    case 'name':
      return namesOf(part).join('|');
    case 'meridiem':
      return 'AM|PM';
  }
}

function readPart(part: PatternPart, text: string): Fields {
  switch (part.kind) {
    case 'text':
      return {};
    case 'number':
      return { [part.field]: Number(text) };
    case 'fraction':
      return { microsecond: Number(text.padEnd(6, '0').slice(0, 6)) };
    case 'name': {
      const index = namesOf(part).findIndex((name) => name.toLowerCase() === text.toLowerCase());
      return { [part.field]: index + 1 };
    }
    case 'meridiem':
      return { afternoon: Number(text.toUpperCase() === 'PM') };
  }
}

function timestampFrom(fields: Fields): Exact | null {
  const { yearOfCentury, month = 1, day = 1, dayOfYear, hour12 = 12, afternoon = 0 } = fields;
  const { year = yearOfCentury === undefined ? 1970 : 2000 + yearOfCentury } = fields;
  const { hour = (hour12 % 12) + 12 * afternoon, minute = 0, second = 0, microsecond = 0 } = fields;
  const isDate = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  const isClock = hour12 >= 1 && hour12 <= 12 && hour < 24 && minute < 60 && second < 60;
  if (!isDate || !isClock) return null;
  const days =
    dayOfYear === undefined ? daysFromCivil(year, month, day) : daysFromCivil(year, 1, dayOfYear);
  const time = timestampAt(days, hour * HOUR + minute * MINUTE + second * SECOND + microsecond);
  return FIELD_READERS.year(time) === year ? time : null;
}
