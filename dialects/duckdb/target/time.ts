import { holds, STRFTIME, STRFTIME_NAMES, type PatternTable } from '#common/pattern-codes';
import { parseWith } from '#common/pattern-reading';
import { formatWith } from '#common/patterns';
import {
  atTimeZone,
  fieldOf,
  isFinerThanMicroseconds,
  monthsOfAge,
  POSTGRES_STYLE_TIME,
  postgresStyleAddition,
  postgresStyleTruncation,
  wholeMicroseconds,
} from '#common/time';
import { EPOCH, isMonths, named, overSameRows, plus, times } from '#common/trees';
import { isWithinDay } from '#common/warehouse/time';
import { integer, text } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { isCalendarUnit, type TimeField } from '#ir/time';
import { BIGINT, DOUBLE, INT, TIMESTAMP } from '#ir/types';
import { castTo, fn, op, typed, type Mapping, type RowsCall, type ScalarMappings } from '#target';
import { isoReaderFor } from './text-fields.js';

function datePart(field: TimeField, time: Expression): Expression {
  switch (field) {
    case 'dayOfWeek':
      return plus(fn('dayofweek', time), 1);
    case 'isoDayOfWeek':
      return fn('isodow', time);
    case 'millisecond':
      return op('%', fn('millisecond', time), integer(1000));
    case 'microsecond':
      return op('%', fn('microsecond', time), integer(1_000_000));
    default:
      return fn(field.toLowerCase(), time);
  }
}

/** DuckDB's own division cuts off the last microsecond, which the source rounds. */
export function intervalQuotient(interval: Expression, divisor: Expression): Expression {
  const microseconds = fn('round', op('/', fn('epoch_us', interval), divisor));
  return fn('to_microseconds', castTo(BIGINT, microseconds));
}

/** DuckDB has no `sum` of intervals. */
export function intervalSum(interval: Expression, node: RowsCall): Expression {
  if (!isMonths(node)) {
    const total = overSameRows(node, 'sum', [fn('epoch_us', interval)]);
    return fn('to_microseconds', castTo(BIGINT, total));
  }
  const months = op('+', times(fn('year', interval), 12n), fn('month', interval));
  return fn('to_months', castTo(INT, overSameRows(node, 'sum', [months])));
}

const PATTERNS: PatternTable = {
  ...STRFTIME,
  codes: {
    ...STRFTIME.codes,
    ...STRFTIME_NAMES,
    ...{ yy: '%y', M: '%-m', d: '%-d', D: '%-j' },
    ...{ H: '%-H', h: '%-I', m: '%-M', s: '%-S', SSS: '%g', SSSSSS: '%f' },
  },
  readingCodes: {
    ...{ y: '%Y', DD: '%j' },
    ...{ Z: '%z', ZZ: '%z', ZZZ: '%z', x: '%z', xx: '%z', xxx: '%z' },
  },
  // strptime has its own century and widths of fraction.
  misreads: ['yearOfCentury', 'fraction'],
};

/** To `greatest` and `least` of DuckDB 2.0, a day is longer than any number of hours. */
function extreme(name: string, ofList: string): Mapping<'greatest'> {
  return (args, { node }) =>
    node.type.kind === 'interval' ? fn(ofList, fn('list_value', ...args)) : fn(name, ...args);
}

/** An interval's factor has 32 bits, and in a zone the rest of a day is counted in microseconds. */
const addUnits: Mapping<'addUnits'> = ([time, count], site) => {
  const isLong = site.sourceZone !== undefined && fieldOf(site) === 'microsecond';
  if (isLong && count.kind !== 'literal') return op('+', time, fn('to_microseconds', count));
  return postgresStyleAddition([time, count], site);
};

const parseTime: Mapping<'parseTime'> = ([value], site) => {
  const { args, lenient, pattern = [] } = site.node;
  const [source = value] = args;
  return parseWith({
    table: PATTERNS,
    iso: isoReaderFor(value, source),
    parse(written, codes) {
      const time = fn(lenient ? 'try_strptime' : 'strptime', written, text(codes));
      return holds(pattern, 'zone') ? atTimeZone(time, 'UTC') : time;
    },
  })([value], site);
};

export const TIME: ScalarMappings = {
  ...POSTGRES_STYLE_TIME,
  addUnits,
  greatest: extreme('greatest', 'list_max'),
  least: extreme('least', 'list_min'),
  truncateTime: (args, site) => {
    const truncated = postgresStyleTruncation(args, site);
    // DuckDB 1.4 gives a date for a unit of a day or more.
    const isNarrowed = site.node.type.kind === 'timestamp' && !isWithinDay(fieldOf(site));
    return isNarrowed && !site.isConsumed ? castTo(TIMESTAMP, truncated) : truncated;
  },
  datePart: ([time], site) => typed(BIGINT, datePart(fieldOf(site), time)),
  daysBetween: ([end, start]) => typed(BIGINT, op('-', end, start)),
  unitsBetween: ([start, end], site) => {
    const field = fieldOf(site);
    // date_sub takes the last day of a month to complete it, which the source does not.
    return isCalendarUnit(field)
      ? monthsOfAge(start, end, field)
      : fn('date_sub', text(field), start, end);
  },
  lastDay: named('last_day'),
  toEpoch: ([time], site) => {
    const field = fieldOf(site);
    if (field === 'microsecond') return fn('epoch_us', time);
    const floored = fn('date_trunc', text(field), time);
    return field === 'second' ? typed(DOUBLE, fn('epoch', floored)) : fn('epoch_ms', floored);
  },
  fromEpoch: ([count], site) => {
    const field = fieldOf(site);
    if (field === 'millisecond' && count.type.kind === 'integer') return fn('epoch_ms', count);
    if (!isFinerThanMicroseconds(count)) return op('+', EPOCH, fn(`to_${field}s`, count));
    return op('+', EPOCH, fn('to_microseconds', castTo(BIGINT, wholeMicroseconds(count, field))));
  },
  formatTime: formatWith(PATTERNS, (time, pattern) => fn('strftime', time, pattern)),
  parseTime,
};
