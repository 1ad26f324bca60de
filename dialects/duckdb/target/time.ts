import { integer, text } from '../../../src/ir/build.js';
import type { Expression } from '../../../src/ir/expression.js';
import { isCalendarUnit, type TimeField } from '../../../src/ir/time.js';
import { BIGINT, DOUBLE } from '../../../src/ir/types.js';
import { fn, op, typed } from '../../../src/target/native.js';
import type { ScalarMappings } from '../../../src/target/target.js';
import {
  formatWith,
  parseArguments,
  parseThroughIso,
  type PatternCodes,
} from '../../common/patterns.js';
import { fieldOf, monthsOfAge, POSTGRES_STYLE_TIME } from '../../common/time.js';
import { EPOCH, named, plus } from '../../common/trees.js';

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

const CODES: PatternCodes = {
  escape: (plain) => plain.replaceAll('%', '%%'),
  codes: {
    ...{ year4: '%Y', year1: '%Y', yearOfCentury2: '%y', month2: '%m', month1: '%-m' },
    ...{ day2: '%d', day1: '%-d', dayOfYear3: '%j', dayOfYear1: '%-j' },
    ...{ hour2: '%H', hour1: '%-H', hour122: '%I', hour121: '%-I', meridiem: '%p' },
    ...{ minute2: '%M', minute1: '%-M', second2: '%S', second1: '%-S' },
    ...{ fraction3: '%g', fraction6: '%f' },
    ...{ 'month short': '%b', 'month full': '%B', 'weekday short': '%a', 'weekday full': '%A' },
  },
};

export const TIME: ScalarMappings = {
  ...POSTGRES_STYLE_TIME,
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
    return op('+', EPOCH, fn(`to_${field}s`, count));
  },
  formatTime: formatWith(CODES, (time, pattern) => fn('strftime', time, pattern)),
  parseTime: ([given], site) => {
    const { lenient, pattern = [] } = site.node;
    // strptime passes over missing zeros, and has its own century and widths of fraction.
    const isLoose = pattern.some(
      (it) => it.kind === 'fraction' || ('field' in it && it.field === 'yearOfCentury'),
    );
    const exact = lenient || isLoose ? parseThroughIso(given, site) : undefined;
    if (exact !== undefined) return exact;
    const read = parseArguments(given, CODES, site);
    return fn(lenient ? 'try_strptime' : 'strptime', read.value, text(read.pattern));
  },
};
