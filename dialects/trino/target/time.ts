// Trino's timestamps hold microseconds, but its intervals and most of its functions know only
// milliseconds. Where the source's type is finer than that, the rest is read from the time's text.
import { MYSQL_PATTERNS, type PatternTable } from '#common/pattern-codes';
import { parseWith } from '#common/pattern-reading';
import { formatWith } from '#common/patterns';
import { isNow } from '#common/short-moves';
import {
  atTimeZone,
  bucketOrigin,
  fieldOf,
  intervalOf,
  MILLISECOND_TIME,
  monthsBetween,
  shifted,
  truncatedBucket,
} from '#common/time';
import { replaced, whereItFits, type IsoReader } from '#common/time-text';
import { EPOCH, isMonths, named, plus, times } from '#common/trees';
import { zoneMappings } from '#common/zones';
import { call, caseWhen, copy, duration, integer, literal, test, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { isCalendarUnit, isFixedUnit, MICROSECONDS, MONTHS, type TimeField } from '#ir/time';
import type { ClockChange, Round } from '#ir/time-zone';
import { BIGINT, DATE, decimalType, DOUBLE, INT, storedAlike, STRING, TIMESTAMP } from '#ir/types';
import { castTo, fn, form, op, typed, type Mapping, type ScalarMappings } from '#target';

/** Whether the time may hold a part of a millisecond. */
function isFine(time: Expression): boolean {
  const { type } = time;
  if (type.kind !== 'timestamp') return type.kind === 'unknown';
  if (time.kind === 'literal') return (exactValue(time) ?? 0n) % 1000n !== 0n;
  if (time.kind === 'cast' && time.operand.type.kind === 'date') return false;
  return type.precision > 3;
}

/** `2024-01-31 23:59:00.000000`. */
export function fullText(time: Expression): Expression {
  const isWidened = time.kind === 'cast' && time.plain && storedAlike(time.type, TIMESTAMP);
  return castTo(STRING, isWidened ? time : castTo(TIMESTAMP, time));
}

function lastDigits(time: Expression, count: number): Expression {
  return castTo(INT, fn('substr', fullText(time), integer(-count)));
}

/** What clocks in UTC show at a time that has a zone. */
export function inUtc(zoned: Expression): Expression {
  return castTo(TIMESTAMP, atTimeZone(zoned, 'UTC'));
}

function inRegion(time: Expression, region: Expression): Expression {
  return fn('at_timezone', fn('with_timezone', time, text('UTC')), region);
}

export function dateIn(time: Expression, region: Expression): Expression {
  const zoned = isNow(time) ? atTimeZone(form`CURRENT_TIMESTAMP`, region) : inRegion(time, region);
  return castTo(DATE, zoned);
}

function dateDiff(field: TimeField, start: Expression, end: Expression): Expression {
  return typed(BIGINT, fn('date_diff', text(field), start, end));
}

function truncated(field: TimeField, time: Expression): Expression {
  return typed(time.type, fn('date_trunc', text(field), time));
}

function microsecondsBetween(start: Expression, end: Expression): Expression {
  let count = times(dateDiff('millisecond', start, end), 1000n);
  if (isFine(end)) count = op('+', count, lastDigits(end, 3));
  if (isFine(start)) count = op('-', count, lastDigits(start, 3));
  return typed(BIGINT, count);
}

function fromMicroseconds(count: Expression): Expression {
  const nanoseconds = op('*', castTo(decimalType(19, 0), count), integer(1000));
  return inUtc(fn('from_unixtime_nanos', nanoseconds));
}

function addMicroseconds(time: Expression, count: Expression): Expression {
  return fromMicroseconds(shifted(microsecondsBetween(EPOCH, time), '+', count));
}

/** date_diff takes the last day of a month to complete it, which the source does not. */
function wholeMonths(start: Expression, end: Expression): Expression {
  const months = dateDiff('month', truncated('month', start), truncated('month', end));
  const [startDay, endDay] = [start, end].map((time) => fn('substr', fullText(time), integer(9)));
  const fallsShort = (operator: '<' | '>'): Expression =>
    test('and', op(operator, start, end), op(operator, endDay ?? end, startDay ?? start));
  const forward = caseWhen(fallsShort('<'), integer(1), integer(0));
  const excess = copy(forward, {
    arms: [...forward.arms, { when: fallsShort('>'), then: integer(-1) }],
  });
  return typed(BIGINT, op('-', months, excess));
}

const unitsBetween: Mapping<'unitsBetween'> = ([start, end], site) => {
  const field = fieldOf(site);
  const divided = (count: Expression, size: bigint): Expression =>
    size === 1n ? count : typed(BIGINT, op('/', count, integer(size)));
  if (isCalendarUnit(field)) return divided(wholeMonths(start, end), MONTHS[field]);
  const isCoarse = field !== 'microsecond' && !site.node.args.some(isFine);
  if (isCoarse || !isFixedUnit(field)) return dateDiff(field, start, end);
  return divided(microsecondsBetween(start, end), MICROSECONDS[field]);
};

function shift(operator: '+' | '-'): Mapping<'addInterval'> {
  return ([time, interval]) => {
    const length = isMonths(interval) ? 0n : (exactValue(interval) ?? 0n);
    if (length % MICROSECONDS.millisecond === 0n) return shifted(time, operator, interval);
    return addMicroseconds(time, integer(operator === '+' ? length : -length));
  };
}

const addUnits: Mapping<'addUnits'> = ([time, count], site) => {
  const field = fieldOf(site);
  if (field === 'microsecond') return addMicroseconds(time, count);
  // date_add takes 32 bits, and rounds to the precision of the time.
  if (field === 'second' || field === 'millisecond' || count.kind === 'literal') {
    return shifted(time, '+', intervalOf(count, field));
  }
  const whole = count.type.kind === 'integer' ? count : castTo(BIGINT, count);
  return fn('date_add', text(field), whole, time);
};

const fromEpoch: Mapping<'fromEpoch'> = ([count], site) => {
  const field = fieldOf(site);
  const hasFraction = count.type.kind === 'decimal' || count.type.kind === 'float';
  if (field !== 'microsecond' && !hasFraction) return op('+', EPOCH, intervalOf(count, field));
  const microseconds = times(count, isFixedUnit(field) ? MICROSECONDS[field] : 1n);
  return fromMicroseconds(hasFraction ? fn('truncate', microseconds) : microseconds);
};

function datePart(field: TimeField, time: Expression): Expression {
  switch (field) {
    case 'isoYear':
      return fn('year_of_week', time);
    case 'isoDayOfWeek':
      return fn('day_of_week', time);
    case 'dayOfWeek':
      return plus(op('%', fn('day_of_week', time), integer(7)), 1);
    case 'dayOfYear':
      return fn('day_of_year', time);
    case 'microsecond':
      return isFine(time) ? lastDigits(time, 6) : times(fn('millisecond', time), 1000n);
    default:
      return fn(field, time);
  }
}

const JODA_LETTERS =
  'yyyy yy y MMMM MMM MM M dd d DDD DD D EEEE EEE HH H hh h a mm m ss s SSS SS S';

/** For `format_datetime`, which takes those of Java's letters that Joda has too. */
const FORMAT_PATTERNS: PatternTable = {
  escape: (plain) => {
    const doubled = plain.replaceAll("'", "''");
    return /[A-Za-z]/.test(plain) ? `'${doubled}'` : doubled;
  },
  codes: Object.fromEntries(JODA_LETTERS.split(' ').map((letters) => [letters, letters])),
};

/** For `date_parse`: `parse_datetime` would go through the session's zone. */
const PARSE_PATTERNS: PatternTable = {
  ...MYSQL_PATTERNS,
  readingCodes: { ...MYSQL_PATTERNS.readingCodes, D: '%j' },
  // date_parse has its own century, and keeps only milliseconds.
  misreads: ['yearOfCentury', 'fraction'],
};

export const ISO_READER: IsoReader = {
  knowsRegions: true,
  read(iso) {
    const word = iso.lenient ? 'TRY_CAST' : 'CAST';
    // Trino reads no T before the time of day, and would round a seventh digit.
    const spaced = replaced(iso.text, '(\\d)T|(\\.\\d{6})\\d+', '$1$2 ');
    const tidy = iso.isTidy ? iso.text : fn('trim', spaced);
    if (!iso.hasZone) return whereItFits(iso, form`${word}(${tidy} AS TIMESTAMP(6))`);
    return whereItFits(iso, inUtc(form`${word}(${tidy} AS TIMESTAMP(6) WITH TIME ZONE)`));
  },
};

const parseTime = parseWith({
  table: PARSE_PATTERNS,
  iso: ISO_READER,
  parse(value, codes, { node }) {
    const time = fn('date_parse', value, text(codes));
    return typed(MILLISECOND_TIME, node.lenient ? fn('try', time) : time);
  },
});

/** Trino takes the first round of a repeated hour west of Greenwich, and the last east of it. */
export function roundTaken({ before, after }: ClockChange): Round | undefined {
  if (before <= 0) return 'first';
  return after >= 0 ? 'last' : undefined;
}

export const TIME: ScalarMappings = {
  datePart: ([time], site) => typed(BIGINT, datePart(fieldOf(site), time)),
  truncateTime: ([time], site) => {
    const field = fieldOf(site);
    if (field === 'microsecond') return time;
    const result = fn('date_trunc', text(field), time);
    return time.type.kind === 'timestamp' ? typed(MILLISECOND_TIME, result) : result;
  },
  addInterval: shift('+'),
  subtractInterval: shift('-'),
  addUnits,
  toInterval: ([count], site) => intervalOf(count, fieldOf(site)),
  daysBetween: ([end, start]) => dateDiff('day', start, end),
  unitsBetween,
  monthsBetween,
  timeBetween: ([end, start], site) => {
    if (site.node.args.some(isFine)) {
      site.warn(
        'assumed-milliseconds',
        "Assumed that these times are whole milliseconds, which is all that Trino's intervals hold.",
        'Count the difference with timestampdiff instead.',
      );
    }
    return op('-', end, start);
  },
  lastDay: named('last_day_of_month'),
  makeDate: ([year, month, day]) => {
    const months = typed(BIGINT, op('+', times(plus(year, -1970), 12n), plus(month, -1)));
    const first = fn('date_add', text('month'), months, literal(0n, DATE));
    return fn('date_add', text('day'), plus(day, -1), first);
  },
  toEpoch: ([time], site) => {
    const field = fieldOf(site);
    if (field === 'microsecond') return microsecondsBetween(EPOCH, time);
    return dateDiff(field, EPOCH, field === 'second' ? truncated(field, time) : time);
  },
  fromEpoch,
  // format_datetime would round to the nearest millisecond.
  formatTime: formatWith(FORMAT_PATTERNS, (time, pattern) =>
    fn('format_datetime', isFine(time) ? truncated('millisecond', time) : time, pattern),
  ),
  parseTime,
  ...zoneMappings({
    fromUtc: (time, region) => castTo(TIMESTAMP, inRegion(time, region)),
    toUtc: (time, region) => inUtc(fn('with_timezone', time, region)),
    roundTaken,
    now: (region) => castTo(TIMESTAMP, atTimeZone(form`CURRENT_TIMESTAMP(6)`, region)),
    ofEpoch: (seconds, region) => castTo(TIMESTAMP, fn('from_unixtime', seconds, region)),
  }),
  currentTimestamp: () => inUtc(form`CURRENT_TIMESTAMP(6)`),
  currentDate: () => castTo(DATE, atTimeZone(form`CURRENT_TIMESTAMP`, 'UTC')),
};

/** The units that count within a larger one, and how many of them that holds. */
const CLOCK_UNITS = [
  ['hour', 24n],
  ['minute', 60n],
  ['second', 60n],
] as const;

export function bucket(time: Expression, size: bigint, offset: bigint): Expression {
  const simple = truncatedBucket(time, size, offset);
  if (simple !== undefined) return simple;
  for (const [field, range] of offset % size === 0n ? CLOCK_UNITS : []) {
    const unit = MICROSECONDS[field];
    if (size % unit !== 0n || range % (size / unit) !== 0n) continue;
    const excess = op('%', fn(field, time), integer(size / unit));
    return op('-', truncated(field, time), op('*', duration(unit), excess));
  }
  const origin = bucketOrigin(size, offset);
  if (size % 1000n !== 0n || offset % 1000n !== 0n) {
    const since = microsecondsBetween(origin, time);
    const excess = call('positiveRemainder', [since, integer(size)], BIGINT);
    return fromMicroseconds(op('-', microsecondsBetween(EPOCH, time), excess));
  }
  // A double holds any count of milliseconds exactly, and floor() also serves times before 1970.
  const elapsed = dateDiff('millisecond', origin, time);
  const sizes = op('/', elapsed, literal(Number(size / 1000n), DOUBLE));
  return op('+', origin, op('*', duration(size), castTo(BIGINT, fn('floor', sizes))));
}
