import { call, caseWhen, integer, test, text } from '../../../src/ir/build.js';
import type { Cast, Expression } from '../../../src/ir/target-tree.js';
import { DATE, describeType, STRING, TIMESTAMP, type SqlType } from '../../../src/ir/types.js';
import { castTo, fn, form, op, typed } from '../../../src/target/native.js';
import type { Site } from '../../../src/target/target.js';
import { floorTimestamp, ifInRange, ifWellFormed, warnOfFloatText } from '../../common/casts.js';
import { assumeText, booleanFromText, booleanText } from '../../common/plain-values.js';
import { FINE_DECIMAL, UNSIGNED } from './numbers.js';

const NUMBER_SHAPE = '^\\s*[+-]?(?:[0-9]+[.]?[0-9]*|[.][0-9]+)(?:[eE][+-]?[0-9]+)?\\s*\\z';
const OFFSET_SHAPE = '(?<=:[0-9]{2}|[.][0-9]{1,9}) ?(?:Z|[+-][0-9]{2}:[0-9]{2}) *$';

export function cast(value: Expression, site: Site<Cast>): Expression {
  const { type, operand, lenient } = site.node;
  const from = operand.type;
  if (from.kind === 'null') return typed(type, value);
  switch (type.kind) {
    case 'string':
      return asText(value, from, site);
    case 'boolean':
      if (from.kind === 'unknown') site.assumeType(operand, 'a number or a boolean');
      return from.kind === 'string' ? booleanFromText(value) : test('notEqual', value, integer(0));
    case 'integer':
    case 'decimal':
    case 'float':
      return asNumber(value, from, site);
    case 'date':
      if (from.kind === 'date') return value;
      return castTo(type, from.kind === 'string' ? datePartOf(value, lenient) : value);
    case 'timestamp':
      return asTimestamp(value, from, type.precision, site);
    case 'binary':
      return castTo(type, value);
    default:
      if (from.kind === 'interval' && type.kind === 'interval') return value;
      return site.refuse(`a cast from ${describeType(from)} to ${describeType(type)}`);
  }
}

/** What follows the date must not move it to the session's zone, or make it invalid. */
function datePartOf(given: Expression, lenient: boolean | undefined): Expression {
  const before = (value: Expression, mark: string): Expression =>
    fn('substring_index', value, text(mark), integer(1));
  return before(before(fn('trim', lenient ? ifWellFormed(given, DATE) : given), ' '), 'T');
}

function asText(value: Expression, from: SqlType, site: Site<Cast>): Expression {
  switch (from.kind) {
    case 'string':
      return value;
    case 'boolean':
      return booleanText(value);
    case 'timestamp': {
      const full = fn('date_format', value, text('%Y-%m-%d %H:%i:%s.%f'));
      return form`trim(TRAILING ${text('.')} FROM ${form`trim(TRAILING ${text('0')} FROM ${full})`})`;
    }
    case 'decimal':
      // A computed decimal has whatever scale its computation left it with.
      return castTo(STRING, value.kind === 'cast' ? value : castTo(from, value));
    case 'float':
      warnOfFloatText(site);
      return fn('regexp_replace', castTo(STRING, value), text('^-?[0-9]+$'), text('$0.0'));
    case 'unknown':
      assumeText(site);
      // Unlike a cast, this keeps the collation of text.
      return fn('concat', value);
    case 'integer':
    case 'date':
    case 'binary':
      return castTo(STRING, value);
    default:
      return site.refuse(`the text that the source makes of ${describeType(from)}`);
  }
}

function asNumber(given: Expression, from: SqlType, site: Site<Cast>): Expression {
  const { type, lenient, operand } = site.node;
  const isText = from.kind === 'string' || (from.kind === 'unknown' && lenient === true);
  if (from.kind === 'unknown' && type.kind === 'integer') {
    site.assumeType(operand, isText ? 'text' : 'a number');
  }
  let value = given;
  if (isText && lenient) {
    const isNumber = test('regexMatches', given, text(NUMBER_SHAPE));
    value = type.kind === 'integer' ? ifWellFormed(given, type) : caseWhen(isNumber, given);
    if (type.kind !== 'float') value = castTo(FINE_DECIMAL, value);
  }
  if (lenient && (type.kind === 'integer' || type.kind === 'decimal'))
    value = ifInRange(value, type);
  if (type.kind !== 'integer') return castTo(type, value);
  if (value.type === UNSIGNED) return castTo(type, value);
  if (from.kind === 'integer' || from.kind === 'boolean') return value;
  // A cast would round.
  const isWhole = isText || (from.kind === 'decimal' && from.scale === 0);
  return castTo(type, isWhole ? value : fn('truncate', value, integer(0)));
}

function asTimestamp(
  value: Expression,
  from: SqlType,
  precision: number,
  site: Site<Cast>,
): Expression {
  if (from.kind === 'date') return castTo({ kind: 'timestamp', precision: 0 }, value);
  if (from.kind === 'timestamp') {
    return from.precision <= precision ? value : floorTimestamp(value, precision, site);
  }
  const time = from.kind === 'string' ? readInUtc(value, site) : castTo(TIMESTAMP, value);
  return floorTimestamp(time, precision, site);
}

/** A cast would take text that has an offset to the session's zone. */
function readInUtc(given: Expression, site: Site<Cast>): Expression {
  const value = site.node.lenient ? ifWellFormed(given, TIMESTAMP) : given;
  const local = castTo(TIMESTAMP, fn('regexp_replace', value, text(OFFSET_SHAPE), text('')));
  const written = fn('regexp_substr', given, text('[+-][0-9]{2}:[0-9]{2}(?= *$)'));
  const offset = call('coalesce', [written, text('00:00')], STRING);
  return typed(TIMESTAMP, op('-', local, form`INTERVAL ${offset} HOUR_MINUTE`));
}
