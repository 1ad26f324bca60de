// Nothing here depends on the session's zone, week start or formats.
import { call, duration, integer, text } from '../../../src/ir/build.js';
import { floorRemainder } from '../../../src/ir/calendar.js';
import type { Call, Expression } from '../../../src/ir/expression.js';
import {
  isFixedUnit,
  MICROSECONDS,
  type PatternPart,
  type TimeField,
} from '../../../src/ir/time.js';
import { BIGINT, DATE, INT, STRING, TIMESTAMP } from '../../../src/ir/types.js';
import { castTo, fn, op, typed, verbatim } from '../../../src/target/native.js';
import type { Mapping, ScalarMappings } from '../../../src/target/target.js';
import {
  formatWith,
  parseArguments,
  parseThroughIso,
  type PatternCodes,
} from '../../common/patterns.js';
import { wholeUnits } from '../../common/syntax.js';
import { fieldOf, namedZone, truncatedBucket } from '../../common/time.js';
import { concat, named, plus, timeCall, unlessNull } from '../../common/trees.js';
import { addUnits, timeByUnits, type Boundaries } from '../../common/warehouse/time.js';

const boundaries: Boundaries = (field, start, end) =>
  typed(BIGINT, fn('datediff', verbatim(field), start, end));

const PART_NAMES: Partial<Record<TimeField, string>> = {
  week: 'weekiso',
  isoYear: 'yearofweekiso',
  isoDayOfWeek: 'dayofweekiso',
};

function datePart(field: TimeField, time: Expression): Expression {
  if (field === 'dayOfWeek') return plus(op('%', fn('dayofweekiso', time), integer(7)), 1);
  if (field === 'millisecond' || field === 'microsecond') {
    const nanoseconds = typed(INT, fn('date_part', verbatim('nanosecond'), time));
    return call('quotient', [nanoseconds, integer(MICROSECONDS[field] * 1000n)], INT);
  }
  return fn(PART_NAMES[field] ?? field.toLowerCase(), time);
}

const CODES: PatternCodes = {
  escape: (plain) => (/^[-/:., ]*$/.test(plain) ? plain : `"${plain}"`),
  codes: {
    ...{ year4: 'YYYY', yearOfCentury2: 'YY', month2: 'MM', day2: 'DD' },
    ...{ hour2: 'HH24', hour122: 'HH12', meridiem: 'AM', minute2: 'MI', second2: 'SS' },
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((digits) => [`fraction${digits}`, `FF${digits}`])),
    ...{ 'month short': 'MON', 'month full': 'MMMM', 'weekday short': 'DY' },
  },
};

/** In reading, a code also takes a number that has no leading zero. */
const READ_CODES: PatternCodes = {
  ...CODES,
  codes: {
    ...CODES.codes,
    ...{ year1: 'YYYY', month1: 'MM', day1: 'DD' },
    ...{ hour1: 'HH24', hour121: 'HH12', minute1: 'MI', second1: 'SS' },
  },
};

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

/** The parts of a pattern that no format model can hold. */
function outsideModel(piece: PatternPart, time: Expression): Expression | undefined {
  if (piece.kind === 'text' && piece.text.includes('"'))
    return unlessNull([time], text(piece.text));
  if (piece.kind !== 'name' || piece.field !== 'weekday' || piece.style !== 'full')
    return undefined;
  const choices = WEEKDAYS.flatMap((name, index) => [integer(index + 1), text(name)]);
  return typed(STRING, fn('decode', fn('dayofweekiso', time), ...choices));
}

const byModel = formatWith(CODES, (time, pattern) => fn('to_char', time, pattern));

const formatTime: Mapping<Call> = (args, site) => {
  const runs: (Expression | PatternPart[])[] = [];
  for (const piece of site.node.pattern ?? []) {
    const computed = outsideModel(piece, args[0]);
    const last = runs.at(-1);
    if (computed === undefined && Array.isArray(last)) last.push(piece);
    else runs.push(computed ?? [piece]);
  }
  const format = (pattern: PatternPart[]): Expression =>
    byModel(args, { ...site, node: { ...site.node, pattern } });
  return concat(...runs.map((run) => (Array.isArray(run) ? format(run) : run)));
};

export const TIME: ScalarMappings = {
  ...timeByUnits(boundaries),
  addUnits: ([time, count], site) => {
    const field = fieldOf(site);
    // Less than a day turns a date into a timestamp, which not every source does.
    if (
      time.type.kind === 'unknown' &&
      isFixedUnit(field) &&
      MICROSECONDS[field] < MICROSECONDS.day
    ) {
      site.assumeType(site.node.args[0] ?? time, 'a timestamp');
    }
    return fn('dateadd', verbatim(field), count, time);
  },
  datePart: ([time], site) => datePart(fieldOf(site), time),
  truncateTime: ([time], site) => {
    const field = fieldOf(site);
    if (field !== 'week') return fn('date_trunc', text(field), time);
    const day = time.type.kind === 'date' ? time : fn('date_trunc', text('day'), time);
    return fn('dateadd', verbatim('day'), op('-', integer(1), fn('dayofweekiso', time)), day);
  },
  lastDay: named('last_day'),
  makeDate: named('date_from_parts'),
  formatTime,
  parseTime: ([given], site) => {
    const { lenient, pattern = [] } = site.node;
    // Snowflake passes over missing zeros, and has its own century.
    const isLoose = pattern.some((it) => it.kind === 'number' && it.field === 'yearOfCentury');
    const exact = lenient || isLoose ? parseThroughIso(given, site) : undefined;
    if (exact !== undefined) return exact;
    const read = parseArguments(given, READ_CODES, site);
    return fn(`${lenient ? 'try_' : ''}to_timestamp_ntz`, read.value, text(read.pattern));
  },
  fromUtc: ([time, zone], site) => fn('convert_timezone', text('UTC'), namedZone(zone, site), time),
  toUtc: ([time, zone], site) => fn('convert_timezone', namedZone(zone, site), text('UTC'), time),
  currentTimestamp: named('sysdate'),
  currentDate: () => castTo(DATE, fn('sysdate')),
};

/** `time_slice` counts from 1970, in seconds or more, and takes no origin. */
export function bucket(time: Expression, size: bigint, offset: bigint): Expression {
  const shift = floorRemainder(offset, size);
  if (size % MICROSECONDS.second !== 0n) {
    const elapsed = plus(timeCall('toEpoch', 'microsecond', [time], BIGINT), -shift);
    const into = call('positiveRemainder', [elapsed, integer(size)], BIGINT);
    return addUnits('microsecond', time, call('negate', [into], BIGINT));
  }
  if (shift !== 0n) {
    const earlier = call('subtractInterval', [time, duration(shift)], TIMESTAMP);
    const start = typed(TIMESTAMP, bucket(earlier, size, 0n));
    return call('addInterval', [start, duration(shift)], TIMESTAMP);
  }
  const { count, unit } = wholeUnits(size);
  return truncatedBucket(time, size, 0n) ?? fn('time_slice', time, integer(count), text(unit));
}
