// Timestamps are DATETIME, and every step through TIMESTAMP names its zone.
import { STRFTIME, STRFTIME_NAMES, type PatternTable } from '#common/pattern-codes';
import { parseWith } from '#common/pattern-reading';
import { formatWith } from '#common/patterns';
import { isNow } from '#common/short-moves';
import { bucketOrigin, fieldOf, truncatedBucket } from '#common/time';
import { named, part, plus } from '#common/trees';
import { isWithinDay, timeByUnits, type Boundaries } from '#common/warehouse/time';
import { zoneMappings } from '#common/zones';
import { call, integer, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { MICROSECONDS, wholeUnits, type TimeField } from '#ir/time';
import { BIGINT, INT, TIMESTAMP } from '#ir/types';
import { castTo, fn, form, keyword, typed, type ScalarMappings, type Site } from '#target';
import { ISO_READER } from './time-text.js';

const UTC = text('UTC');

/** BigQuery's own WEEK starts on Sunday. */
export function partName(field: TimeField): string {
  return field === 'week' ? 'ISOWEEK' : field.toUpperCase();
}

/** The first word of the functions for this type of time. */
function family(time: Expression, field: TimeField): string {
  return time.type.kind === 'date' && !isWithinDay(field) ? 'date' : 'datetime';
}

/** The functions for timestamps would turn a date into one. */
function warnIfUndeclared(time: Expression, site: Site<Call>): void {
  if (time.type.kind !== 'unknown' || site.isConsumed) return;
  site.assumeType(site.node.args[0] ?? time, 'a timestamp');
}

export function intervalOf(count: Expression, field: TimeField): Expression {
  return form`INTERVAL ${count} ${field.toUpperCase()}`;
}

const boundaries: Boundaries = (field, start, end) => {
  const isEpochDay = field === 'day' && start.type.kind === 'date' && exactValue(start) === 0n;
  if (isEpochDay) return typed(BIGINT, fn('unix_date', end));
  return typed(BIGINT, fn(`${family(end, field)}_diff`, end, start, keyword(partName(field))));
};

function datePart(field: TimeField, given: Expression): Expression {
  if (field === 'isoDayOfWeek') {
    return plus(call('remainder', [plus(part('dayOfWeek', given), 5), integer(7)], INT), 1);
  }
  const time = given.type.kind === 'date' && isWithinDay(field) ? castTo(TIMESTAMP, given) : given;
  return form`EXTRACT(${partName(field)} FROM ${time})`;
}

const PATTERNS: PatternTable = {
  ...STRFTIME,
  codes: { ...STRFTIME.codes, ...STRFTIME_NAMES, y: '%Y', yy: '%y' },
  readingCodes: { M: '%m', d: '%d', H: '%H', h: '%I', m: '%M', s: '%S' },
  // BigQuery has its own century, and no code for a fraction alone.
  misreads: ['yearOfCentury', 'fraction', 'dayOfYear'],
};

export function dateIn(time: Expression, region: Expression): Expression {
  return isNow(time) ? fn('current_date', region) : fn('date', fn('timestamp', time, UTC), region);
}

export const TIME: ScalarMappings = {
  ...timeByUnits(boundaries),
  addUnits: ([time, given], site) => {
    warnIfUndeclared(time, site);
    const field = fieldOf(site);
    const count =
      given.type.kind === 'decimal' || given.type.kind === 'float' ? castTo(BIGINT, given) : given;
    const known = exactValue(count);
    return known !== undefined && known < 0n
      ? fn(`${family(time, field)}_sub`, time, intervalOf(integer(-known), field))
      : fn(`${family(time, field)}_add`, time, intervalOf(count, field));
  },
  datePart: ([time], site) => datePart(fieldOf(site), time),
  truncateTime: ([time], site) => {
    warnIfUndeclared(time, site);
    const field = fieldOf(site);
    return fn(`${family(time, field)}_trunc`, time, keyword(partName(field)));
  },
  lastDay: named('last_day'),
  makeDate: named('date'),
  formatTime: formatWith(PATTERNS, (time, pattern) => fn('format_datetime', pattern, time)),
  parseTime: parseWith({
    table: PATTERNS,
    iso: ISO_READER,
    parse: (value, codes, { node }) =>
      fn(`${node.lenient ? 'SAFE.' : ''}parse_datetime`, text(codes), value),
  }),
  ...zoneMappings({
    fromUtc: (time, region) => fn('datetime', fn('timestamp', time, UTC), region),
    toUtc: (time, region) => fn('datetime', fn('timestamp', time, region), UTC),
    takes: 'first',
    now: (region) => fn('current_datetime', region),
    ofEpoch: (seconds, region) => fn('datetime', fn('timestamp_seconds', seconds), region),
  }),
  currentTimestamp: () => fn('current_datetime', UTC),
  currentDate: () => fn('current_date', UTC),
};

/** `datetime_bucket` counts from 1950-01-01 unless it is given an origin. */
const DEFAULT_ORIGIN = -7305n * MICROSECONDS.day;

export function bucket(time: Expression, size: bigint, offset: bigint): Expression {
  const { count, unit } = wholeUnits(size);
  const origin = (DEFAULT_ORIGIN - offset) % size === 0n ? [] : [bucketOrigin(size, offset)];
  return (
    truncatedBucket(time, size, offset) ??
    fn('datetime_bucket', time, intervalOf(integer(count), unit), ...origin)
  );
}
