import { call, integer, literal, text } from '../../../src/ir/build.js';
import type { Expression } from '../../../src/ir/expression.js';
import { isFixedUnit, MICROSECONDS, type TimeField } from '../../../src/ir/time.js';
import { DATE, MONTH_INTERVAL, TIMESTAMP } from '../../../src/ir/types.js';
import { castTo, fn, form, op, typed } from '../../../src/target/native.js';
import type { ScalarMappings } from '../../../src/target/target.js';
import {
  formatWith,
  parseArguments,
  parseThroughIso,
  type PatternCodes,
} from '../../common/patterns.js';
import {
  atTimeZone,
  fieldOf,
  intervalOf,
  monthsOfAge,
  POSTGRES_STYLE_TIME,
} from '../../common/time.js';
import { concat, EPOCH, infix, plus, SOME_DECIMAL, timeCall, times } from '../../common/trees.js';

function extract(field: string, time: Expression): Expression {
  return typed(SOME_DECIMAL, form`EXTRACT(${field} FROM ${time})`);
}

function floor(value: Expression): Expression {
  return typed(SOME_DECIMAL, fn('floor', value));
}

function datePart(field: TimeField, time: Expression): Expression {
  switch (field) {
    case 'dayOfWeek':
      return plus(extract('DOW', time), 1);
    case 'isoDayOfWeek':
      return extract('ISODOW', time);
    case 'dayOfYear':
      return extract('DOY', time);
    case 'second':
      return floor(extract('SECOND', time));
    case 'millisecond':
      return op('%', floor(extract('MILLISECOND', time)), integer(1000));
    case 'microsecond':
      return op('%', extract('MICROSECOND', time), integer(1_000_000));
    default:
      return extract(field.toUpperCase(), time);
  }
}

/** Seconds, which have six decimal places, in another unit of fixed length. */
function secondsAs(field: TimeField, seconds: Expression): Expression {
  const length = MICROSECONDS[isFixedUnit(field) ? field : 'second'];
  return length > MICROSECONDS.second
    ? op('/', seconds, integer(length / MICROSECONDS.second))
    : times(seconds, MICROSECONDS.second / length);
}

const CODES: PatternCodes = {
  escape: (plain) =>
    /^[ ,./:;()-]*$/.test(plain) ? plain : `"${plain.replace(/["\\]/g, '\\$&')}"`,
  codes: {
    ...{ year4: 'YYYY', year1: 'FMYYYY', yearOfCentury2: 'YY', quarter1: 'Q' },
    ...{
      month2: 'MM',
      month1: 'FMMM',
      day2: 'DD',
      day1: 'FMDD',
      dayOfYear3: 'DDD',
      dayOfYear1: 'FMDDD',
    },
    ...{ hour2: 'HH24', hour1: 'FMHH24', hour122: 'HH12', hour121: 'FMHH12', meridiem: 'AM' },
    ...{ minute2: 'MI', minute1: 'FMMI', second2: 'SS', second1: 'FMSS' },
    ...{
      fraction1: 'FF1',
      fraction2: 'FF2',
      fraction3: 'MS',
      fraction4: 'FF4',
      fraction5: 'FF5',
      fraction6: 'US',
    },
    ...{
      'month short': 'Mon',
      'month full': 'FMMonth',
      'weekday short': 'Dy',
      'weekday full': 'FMDay',
    },
  },
};

export const TIME: ScalarMappings = {
  ...POSTGRES_STYLE_TIME,
  datePart: ([time], site) => typed(SOME_DECIMAL, datePart(fieldOf(site), time)),
  daysBetween: infix('-'),
  unitsBetween: ([start, end], site) => {
    const field = fieldOf(site);
    if (!isFixedUnit(field)) return monthsOfAge(start, end, field);
    return typed(
      SOME_DECIMAL,
      fn('trunc', secondsAs(field, extract('EPOCH', op('-', end, start)))),
    );
  },
  lastDay: ([date]) => {
    const month = timeCall('truncateTime', 'month', [castTo(TIMESTAMP, date)], TIMESTAMP);
    return plus(call('addInterval', [month, literal(1n, MONTH_INTERVAL)], DATE), -1);
  },
  toEpoch: ([time], site) => floor(secondsAs(fieldOf(site), extract('EPOCH', time))),
  fromEpoch: ([count], site) => op('+', EPOCH, intervalOf(count, fieldOf(site))),
  formatTime: formatWith(CODES, (time, pattern) => fn('to_char', time, pattern)),
  parseTime: ([given], site) => {
    const { lenient, pattern = [] } = site.node;
    const hasShortYear = pattern.some((it) => 'field' in it && it.field === 'yearOfCentury');
    const exact = lenient || hasShortYear ? parseThroughIso(given, site) : undefined;
    if (exact !== undefined) return exact;
    if (lenient) {
      const message =
        'Assumed that all of the text fits the pattern: the source gives NULL where it does not, and PostgreSQL fails.';
      site.warn('assumed-valid-text', message, 'Filter out the other rows first.');
    }
    // Without an offset, to_timestamp would read the time in the session's zone.
    const read = parseArguments(given, CODES, site);
    return atTimeZone(
      fn('to_timestamp', concat(read.value, ' +00'), text(`${read.pattern} TZH`)),
      'UTC',
    );
  },
};
