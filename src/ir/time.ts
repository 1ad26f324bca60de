/** Units that time is counted, added and truncated in. A week starts on Monday. */
export type TimeUnit =
  | 'year'
  | 'quarter'
  | 'month'
  | 'week'
  | 'day'
  | 'hour'
  | 'minute'
  | 'second'
  | 'millisecond'
  | 'microsecond';

/**
 * The whole numbers that `datePart` reads. There, `week` is the ISO week, `second` has no fraction,
 * and `millisecond` and `microsecond` count within the second.
 */
export type TimeField =
  | TimeUnit
  /** The year that the ISO week belongs to. */
  | 'isoYear'
  /** Sunday is 1 and Saturday 7. */
  | 'dayOfWeek'
  /** Monday is 1 and Sunday 7. */
  | 'isoDayOfWeek'
  | 'dayOfYear';

/** The units of fixed length, longest first. */
export const MICROSECONDS = {
  week: 604_800_000_000n,
  day: 86_400_000_000n,
  hour: 3_600_000_000n,
  minute: 60_000_000n,
  second: 1_000_000n,
  millisecond: 1_000n,
  microsecond: 1n,
} as const;

export const MONTHS = { year: 12n, quarter: 3n, month: 1n } as const;

export type FixedUnit = keyof typeof MICROSECONDS;
export type CalendarUnit = keyof typeof MONTHS;

export function isFixedUnit(field: TimeField): field is FixedUnit {
  return field in MICROSECONDS;
}

export function isCalendarUnit(field: TimeField): field is CalendarUnit {
  return field in MONTHS;
}

export function isClockField(field: TimeField): boolean {
  return ['hour', 'minute', 'second', 'millisecond', 'microsecond'].includes(field);
}

/** Whether it is a unit of a day or longer. */
export function countsDays(field: TimeField | undefined): boolean {
  return field !== undefined && (field === 'day' || field === 'week' || isCalendarUnit(field));
}

const SPOKEN_UNITS: readonly FixedUnit[] = [
  'day',
  'hour',
  'minute',
  'second',
  'millisecond',
  'microsecond',
];

/** The largest unit, up to a day, that a length is a whole number of. */
export function wholeUnits(microseconds: bigint): { count: bigint; unit: FixedUnit } {
  const unit = SPOKEN_UNITS.find((it) => microseconds % MICROSECONDS[it] === 0n) ?? 'microsecond';
  return { count: microseconds / MICROSECONDS[unit], unit };
}

function spoken(count: bigint, unit: string): string {
  return `${count} ${unit}${count === 1n || count === -1n ? '' : 's'}`;
}

/** `10 minutes`, or `1 hour 30 minutes` where one unit would give a long number. */
export function spokenDuration(microseconds: bigint): string {
  const { count, unit } = wholeUnits(microseconds);
  if (count > -1000n && count < 1000n) return spoken(count, unit);
  let rest = microseconds;
  const parts = SPOKEN_UNITS.flatMap((each) => {
    const whole = rest / MICROSECONDS[each];
    rest %= MICROSECONDS[each];
    return whole === 0n ? [] : [spoken(whole, each)];
  });
  return parts.join(' ');
}

export function spokenMonths(months: bigint): string {
  return spoken(months, 'month');
}

/** A date pattern, read out of the source's own pattern letters. Names are English. */
export type TimePattern = readonly PatternPart[];

export type PatternPart =
  | { readonly kind: 'text'; readonly text: string }
  /** `digits` is the least width, filled with zeros: 1 means no padding. */
  | { readonly kind: 'number'; readonly field: PatternNumber; readonly digits: number }
  /** The first `digits` digits of the fraction of a second. */
  | { readonly kind: 'fraction'; readonly digits: number }
  | PatternName
  /** AM or PM. */
  | { readonly kind: 'meridiem' }
  /** An offset or a zone's name, by Java's letters for it. Lowering leaves one only where it is read. */
  | { readonly kind: 'zone'; readonly letters: string };

export interface PatternName {
  readonly kind: 'name';
  readonly field: 'month' | 'weekday' | 'quarter';
  readonly style: 'short' | 'full';
}

export type PatternNumber =
  | 'year'
  /** The last two digits. Parsing adds 2000. */
  | 'yearOfCentury'
  | 'quarter'
  | 'month'
  | 'day'
  | 'dayOfYear'
  /** 1 to 7, counted from the first of the month. */
  | 'dayOfMonthWeek'
  | 'hour'
  /** 0 to 11. */
  | 'hour11'
  /** 1 to 12. */
  | 'hour12'
  /** 1 to 24. */
  | 'hour24'
  | 'minute'
  | 'second';

const NAMES = {
  month: 'January February March April May June July August September October November December',
  weekday: 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday',
};

const QUARTERS = {
  short: ['Q1', 'Q2', 'Q3', 'Q4'],
  full: ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter'],
};

/** The field whose number, from 1, picks the name. */
export function fieldOfName({ field }: PatternName): TimeField {
  return field === 'weekday' ? 'isoDayOfWeek' : field;
}

export function namesOf({ field, style }: PatternName): string[] {
  if (field === 'quarter') return QUARTERS[style];
  return NAMES[field].split(' ').map((name) => (style === 'short' ? name.slice(0, 3) : name));
}
