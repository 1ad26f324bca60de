// Dates and times as people write them, respelt in the ISO form that a cast reads.

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = [
  ...['january', 'february', 'march', 'april', 'may', 'june', 'july', 'august'],
  ...['september', 'october', 'november', 'december'],
];

/** A year always has four digits, because two would leave the century to a guess. */
const DATE_FORMS = [
  /^(?<year>\d{4})[-./](?<month>\d\d?)[-./](?<day>\d\d?)/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)/,
  /^(?<first>\d\d?)[-./](?<second>\d\d?)[-./](?<year>\d{4})/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[- /]?(?<name>[a-z]{3,9})[.,]?[- /]?(?<year>\d{4})/i,
  /^(?<name>[a-z]{3,9})\.?[- ](?<day>\d\d?)(?:st|nd|rd|th)?,?[- ](?<year>\d{4})/i,
];

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const CLOCK = /^(?:T|,? +)(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?) ?(?:([ap])\.?m\.?)?(.*)$/i;

export const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
export const ISO_TIMESTAMP = /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:\.\d+)?$/;

/** Whether the text starts with a day and a month that could stand in either order. */
export function hasOpenOrder(text: string): boolean {
  return /^\D*\d\d?[-./]\d\d?[-./]\d{4}/.test(text);
}

/** Whether a time of day is followed by an offset or a zone's name. */
export function namesZone(text: string): boolean {
  if (ISO_TIMESTAMP.test(text)) return false;
  return /[^\d:.]/.test(isoParts(text, 'dmy')?.clock ?? '');
}

/** The date, and the time of day with its zone where there is one. */
export function isoParts(
  written: string,
  order: DateOrder,
): { date: string; clock?: string } | undefined {
  const text = written.trim().replace(/\s/g, ' ').replace(WEEKDAY, '');
  for (const form of DATE_FORMS) {
    const match = form.exec(text);
    if (match?.groups === undefined) continue;
    const { year, first, second, name } = match.groups;
    const [firstOrDay, secondOrMonth] = order === 'dmy' ? [first, second] : [second, first];
    const day = match.groups.day ?? firstOrDay;
    const month = name === undefined ? (match.groups.month ?? secondOrMonth) : monthNumber(name);
    const date = `${year}-${month}-${day}`;
    const rest = text.slice(match[0].length);
    if (rest === '') return { date };
    const clock = isoClock(rest);
    return clock === undefined ? undefined : { date, clock };
  }
  return undefined;
}

/** Zero where it names no month. */
function monthNumber(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function isoClock(text: string): string | undefined {
  const match = CLOCK.exec(text);
  if (match === null) return undefined;
  const [, hours, minutesOn = '', half, zone = ''] = match;
  let hour = Number(hours);
  if (half !== undefined) {
    if (hour < 1 || hour > 12) return undefined;
    hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  }
  return `${hour}${minutesOn.replace(',', '.')}${zone.trim()}`;
}
