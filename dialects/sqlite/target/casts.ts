import { floorTimestamp, ifInRange } from '#common/casts';
import { plainCast } from '#common/plain-casts';
import { unlessNull } from '#common/trees';
import { call, caseWhen, integer, makeTarget, test, text } from '#ir/build';
import type { Cast, Expression } from '#ir/target-tree';
import { DOUBLE, scaleOf, STRING, type SqlType } from '#ir/types';
import { castTo, fn, form, op, typed, type Site } from '#target';
import { dateOfText, timestampOfText } from './time-text.js';
import { argumentsOfShift, datetime, partsOf, substr, withFraction } from './timestamps.js';

export const cast = plainCast({ asText, asNumber, asDate, asTimestamp, trim });

/** Text has no escapes, so the blanks are given by their codes. */
function trim(value: Expression): Expression {
  return fn('trim', value, fn('char', ...[32, 9, 10, 13].map(integer)));
}

function asText(value: Expression, from: SqlType): Expression {
  switch (from.kind) {
    case 'date':
      return value.kind === 'literal' ? castTo(STRING, value) : fn('date', value);
    case 'timestamp': {
      const { seconds, fraction } = partsOf(value);
      return typed(STRING, withFraction(fraction ? seconds : datetime(seconds), fraction));
    }
    case 'decimal':
      return unlessNull([value], typed(STRING, fn('format', text(`%.${from.scale}f`), value)));
    case 'float':
      return floatText(value);
    default:
      return castTo(STRING, value);
  }
}

/** The fewest digits that give the same double again. */
function floatText(value: Expression): Expression {
  const arms = [15, 16, 17].map((digits) => {
    const then = fn('format', text(`%!.${digits}g`), value);
    const when =
      digits === 17 ? test('not', test('isNull', value)) : op('=', castTo(DOUBLE, then), value);
    return { when, then };
  });
  return makeTarget.case({ arms, type: STRING, span: value.span });
}

/** Comparing text with a cast makes a number of the text only where all of it is one. */
function ifNumber(value: Expression, type: SqlType): Expression {
  const number = typed(DOUBLE, form`CAST(${value} AS NUMERIC)`);
  const isNumber = op('=', number, value);
  const isWhole = test('not', op('GLOB', value, text('*[.eE]*')));
  const condition = type.kind === 'integer' ? test('and', isNumber, isWhole) : isNumber;
  return typed(DOUBLE, caseWhen(condition, number));
}

function asNumber(given: Expression, from: SqlType, site: Site<Cast>): Expression {
  const { type, lenient, operand } = site.node;
  const isText = from.kind === 'string' || (from.kind === 'unknown' && lenient === true);
  if (isText && from.kind === 'unknown' && type.kind === 'integer')
    site.assumeType(operand, 'text');
  let value = isText && lenient ? ifNumber(given, type) : given;
  if (type.kind === 'decimal' && isText && !lenient) value = castTo(DOUBLE, value);
  if (type.kind !== 'integer' && type.kind !== 'decimal') return castTo(type, value);
  if (lenient) value = ifInRange(value, type);
  const { kind } = value.type;
  const isWhole = kind === 'integer' || kind === 'boolean';
  if (type.kind === 'integer') return isWhole ? value : castTo(type, value);
  const fits = isWhole || (kind === 'decimal' && scaleOf(value.type) <= type.scale);
  return fits ? value : call('round', [value, integer(type.scale)], type);
}

function asDate(value: Expression, from: SqlType, site: Site<Cast>): Expression {
  const shifted = site.sourceZone === undefined ? undefined : argumentsOfShift(value);
  if (from.kind === 'timestamp' && shifted !== undefined) return fn('date', ...shifted);
  if (from.kind === 'timestamp' && value.type.kind === 'timestamp' && value.type.precision <= 3) {
    return fn('date', value);
  }
  const isText = from.kind === 'string' || (from.kind === 'unknown' && site.node.lenient);
  return isText ? dateOfText(value, site) : substr(value, 1, 10);
}

function asTimestamp(value: Expression, from: SqlType, site: Site<Cast>): Expression {
  const { type, lenient } = site.node;
  const precision = type.kind === 'timestamp' ? type.precision : 6;
  if (from.kind === 'date') return datetime(value);
  const time =
    from.kind === 'string' || lenient ? timestampOfText(value, site) : readAsStored(value);
  return floorTimestamp(time, precision, site);
}

/** A value of unknown type is a stored date or timestamp. */
function readAsStored(value: Expression): Expression {
  const { seconds, fraction } = partsOf(value);
  return withFraction(datetime(seconds), fraction);
}
