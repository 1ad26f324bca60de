import {
  floorTimestamp,
  ifInRange,
  ifWellFormed,
  NUMBER_SHAPE,
  withoutBlanks,
} from '#common/casts';
import { timeCall, times } from '#common/trees';
import { call, caseWhen, integer, test, text } from '#ir/build';
import type { Cast, Expression, SqlType } from '#ir/target-tree';
import { DATE, describeType, isNumeric, storedAlike, STRING, TIMESTAMP } from '#ir/types';
import { castTo, fn, form, typed, type Site } from '#target';
import { dateOfText, timestampOfText } from './time-text.js';
import { dateOf } from './time.js';
import { typeName } from './types.js';

export function tryCast(type: SqlType, value: Expression): Expression {
  return typed(type, form`TRY_CAST(${value} AS ${typeName(type) ?? describeType(type)})`);
}

export function cast(value: Expression, site: Site<Cast>): Expression {
  const { type, operand, lenient } = site.node;
  const from = operand.type;
  if (from.kind === 'null') return castTo(type, value);
  if (type.kind === 'string') return toText(value, site);
  if (from.kind === 'string') return fromText(value, site);
  if (from.kind === 'unknown') return fromUnknown(value, site);
  if (type.kind === 'boolean' && isNumeric(from)) return test('notEqual', value, integer(0));
  if (type.kind === 'date') return dateOf(value);
  if (type.kind === 'timestamp' && from.kind === 'timestamp') {
    if (from.precision <= type.precision) return castTo(type, value);
    // Below three digits, Flink's cast rounds a time before 1970 up.
    return castTo(type, type.precision < 3 ? floorTimestamp(value, type.precision, site) : value);
  }
  const mayWrap = lenient === true && type.kind === 'integer' && isNumeric(from);
  if (mayWrap) return castTo(type, ifInRange(value, type));
  // A decimal that does not fit becomes NULL, so the result must be allowed to be.
  return lenient ? tryCast(type, value) : castTo(type, value);
}

function toText(value: Expression, site: Site<Cast>): Expression {
  const { operand } = site.node;
  const from = operand.type;
  const written = castTo(STRING, value);
  switch (from.kind) {
    case 'string':
      return value;
    case 'float':
      // A FLOAT that came from a literal is a DOUBLE here, which has more digits.
      return from.bits === 32 && value.kind !== 'cast'
        ? castTo(STRING, castTo(from, value))
        : written;
    case 'boolean':
      return fn('LOWER', written);
    case 'timestamp':
      if (from.precision === 0) return written;
      return fn('REGEXP_REPLACE', written, text('\\.0*$|(?<=\\.\\d{0,8}[1-9])0+$'), text(''));
    case 'unknown':
      site.assumeType(operand, 'neither a BOOLEAN nor a TIMESTAMP');
      return written;
    case 'array':
    case 'map':
    case 'struct':
    case 'interval':
      return site.refuse(`the text that the source makes of ${describeType(from)}`);
    default:
      return written;
  }
}

function fromText(value: Expression, site: Site<Cast>): Expression {
  const { type, lenient } = site.node;
  const convert = lenient ? tryCast : castTo;
  if (type.kind === 'integer') return convert(type, lenient ? ifWellFormed(value, type) : value);
  if (type.kind === 'binary') return castTo(type, value);
  if (type.kind === 'boolean') return convert(type, withoutBlanks(value));
  const trimmed = call('trim', [value], STRING);
  if (type.kind === 'decimal' && lenient) {
    // Flink would take a letter after the digits.
    return tryCast(type, caseWhen(test('regexMatches', value, text(NUMBER_SHAPE)), trimmed));
  }
  if (type.kind !== 'timestamp' && type.kind !== 'date') return convert(type, trimmed);
  return type.kind === 'date' ? dateOfText(value, site) : timestampOfText(value, site);
}

function fromUnknown(value: Expression, site: Site<Cast>): Expression {
  const { type, lenient, operand } = site.node;
  if (lenient && type.kind === 'integer') site.assumeType(operand, 'text without a fraction');
  if (lenient) return tryCast(type, value);
  if (type.kind === 'date') return daysLater(operand) ?? dateOf(castTo(TIMESTAMP, value));
  return storedAlike(value.type, type) ? value : castTo(type, value);
}

/** A sum that becomes a date is of a date and a number of days, which Flink does not add. */
function daysLater(source: Expression): Expression | undefined {
  if (source.kind !== 'call' || !['add', 'subtract'].includes(source.name)) return undefined;
  const [date, days, more] = source.args;
  if (date === undefined || days?.type.kind !== 'integer' || more !== undefined) return undefined;
  const count = source.name === 'add' ? days : times(days, -1n);
  return timeCall('addUnits', 'day', [castTo(DATE, date), count], DATE);
}
