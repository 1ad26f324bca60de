import { neverNull, sometimesNull, strict } from './entry.js';

/** Adding months keeps the day, or else takes the month's last. */
export const TIME_FUNCTIONS = {
  datePart: strict(['time'], 'integer', 'field'),
  /** The start of the field's unit, in the type of the argument. */
  truncateTime: strict(['time'], 'time', 'field'),
  /** In the type of the time. A date takes only months and whole days. */
  addInterval: strict(['time', 'interval'], 'time'),
  subtractInterval: strict(['time', 'interval'], 'time'),
  /** Adds that many of the field's unit. A date takes only days and above. */
  addUnits: strict(['time', 'count: integer'], 'time', 'field'),
  /** That many of the field's unit. */
  toInterval: strict(['count: integer'], 'interval', 'field'),
  daysBetween: strict(['end: date', 'start: date'], 'integer'),
  /**
   * The whole units of the field, truncated toward zero. A month is whole once the end reaches the
   * start's day of the month and time of day.
   */
  unitsBetween: strict(['start: timestamp', 'end: timestamp'], 'integer', 'field'),
  /**
   * Whole where both fall on the same day of the month or both on its last. Otherwise the rest, to
   * the second, counts in months of 31 days.
   */
  monthsBetween: strict(['end: timestamp', 'start: timestamp'], 'float'),
  timeBetween: strict(['end: timestamp', 'start: timestamp'], 'interval'),
  /** Of its month. */
  lastDay: strict(['date'], 'date'),
  makeDate: strict(['year: integer', 'month: integer', 'day: integer'], 'date'),
  /** The field's units (second, millisecond or microsecond) since 1970, floored. */
  toEpoch: strict(['timestamp'], 'integer', 'field'),
  /** The timestamp that many of the field's units after 1970. */
  fromEpoch: strict(['count: number'], 'timestamp', 'field'),
  formatTime: strict(['timestamp'], 'text', 'pattern'),
  /** Fields that the pattern lacks come from 1970-01-01. */
  parseTime: sometimesNull(['text'], 'timestamp', 'pattern'),
  /** What clocks in the zone show at that time in UTC, and the reverse. */
  fromUtc: strict(['timestamp', 'zone: text'], 'timestamp'),
  toUtc: strict(['timestamp', 'zone: text'], 'timestamp'),
  /** Takes a time that the clocks repeat for its last round, where `toUtc` takes the first. */
  lastToUtc: strict(['timestamp', 'zone: text'], 'timestamp'),
  /** For a time of which either round will do. */
  eitherToUtc: strict(['timestamp', 'zone: text'], 'timestamp'),
  /** Adds months or whole days to a time in UTC, on the zone's calendar. See `afterMove`. */
  addInZone: strict(['timestamp', 'interval', 'zone: text'], 'timestamp'),
  /** In UTC, and the same throughout a statement. */
  currentDate: neverNull([], 'date'),
  currentTimestamp: neverNull([], 'timestamp'),
  /**
   * When a stream's row arrives, where no stored column stands in for that. No target can say it.
   * The interpreter takes it as the order of arrival, where only the order matters.
   */
  processingTime: neverNull([], 'timestamp'),
} as const;
