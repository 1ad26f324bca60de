import { ifWellFormed, roundingCast, tryCast, withoutBlanks } from '#common/casts';
import { floatText, unlessNaN, type FloatSpellings } from '#common/floats';
import { dateText, isWholeDate, timestampOfText } from '#common/time-text';
import { caseWhen, integer, test, text } from '#ir/build';
import { cappedDecimal } from '#ir/decimal-types';
import type { Cast, Expression } from '#ir/target-tree';
import { DOUBLE, STRING, type SqlType } from '#ir/types';
import { castTo, fn, op, type Site } from '#target';
import { decimalOfFloat } from './numbers.js';
import { isoReaderFor, readyForCast } from './text-fields.js';
import { firstGroup } from './time-text.js';

const FLOAT_SPELLINGS: FloatSpellings = {
  // A cast would write nan and inf.
  plain: (double) => castTo(STRING, fn('to_json', double)),
  scientific: (double, own) => {
    const digits = fn('regexp_replace', own, text('e.*|[-.]'), text(''), text('g'));
    const places = op('-', fn('length', fn('trim', digits, text('0'))), integer(1));
    return fn('printf', text('%.*e'), fn('greatest', places, integer(1)), double);
  },
};

/** Before 2.0, DuckDB fails to round into the top half unit of a type, which matters in a small one. */
function roundedFirst(value: Expression, from: SqlType, to: SqlType): Expression {
  const isSmall = to.kind === 'decimal' && to.precision - to.scale <= 3;
  if (!isSmall || from.kind !== 'decimal' || from.scale <= to.scale) return value;
  return fn('round', value, integer(to.scale));
}

export function cast(given: Expression, site: Site<Cast>): Expression {
  const { type, operand, lenient } = site.node;
  const from = operand.type;
  const value = roundedFirst(given, from, type);
  if (from.kind === 'float' && type.kind === 'string')
    return floatText(value, from, FLOAT_SPELLINGS, site);
  if (from.kind === 'decimal' && type.kind === 'string' && from.precision === from.scale) {
    // With no room for a whole digit, DuckDB would write .5.
    return castTo(type, castTo(cappedDecimal(from.scale + 1, from.scale), value));
  }
  if (from.kind === 'string' && type.kind === 'boolean') {
    return lenient ? tryCast(type, withoutBlanks(value), site) : castTo(type, withoutBlanks(value));
  }
  if (from.kind === 'string' && lenient && (type.kind === 'float' || type.kind === 'decimal')) {
    // DuckDB would read 1_000.
    return tryCast(type, caseWhen(test('not', test('contains', value, text('_'))), value), site);
  }
  if (from.kind === 'binary' && type.kind === 'string') return fn('decode', value);
  if (from.kind === 'string' && type.kind === 'binary') return fn('encode', value);
  if (from.kind === 'string' && type.kind === 'timestamp') {
    return timestampOfText(value, isoReaderFor(value, operand), site);
  }
  if (from.kind === 'string' && type.kind === 'date') {
    const day = isWholeDate(site)
      ? readyForCast(value, operand)
      : dateText(value, site, firstGroup);
    return lenient ? tryCast(type, day, site) : castTo(type, day);
  }
  if (from.kind === 'unknown' && type.kind === 'decimal' && operand.kind !== 'placeholder') {
    // It may be a double, and any other number is the same after a turn through text.
    return lenient ? tryCast(type, castTo(STRING, value), site) : decimalOfFloat(value, type);
  }
  if (lenient && (from.kind === 'string' || from.kind === 'unknown')) {
    if (from.kind === 'unknown' && type.kind === 'integer') site.assumeType(operand, 'text');
    const isText = from.kind === 'string' || type.kind === 'integer';
    return tryCast(type, isText ? ifWellFormed(value, type) : value, site);
  }
  if (from.kind === 'float' && type.kind === 'decimal') {
    const double = from.bits === 32 ? castTo(DOUBLE, value) : value;
    if (lenient) return tryCast(type, castTo(STRING, double), site);
    return decimalOfFloat(unlessNaN(double, operand), type);
  }
  if (from.kind === 'string') {
    return castTo(type, type.kind === 'string' ? value : readyForCast(value, operand));
  }
  if (!lenient || (type.kind !== 'integer' && type.kind !== 'decimal'))
    return roundingCast(value, site);
  const hasFraction = type.kind === 'integer' && (from.kind === 'float' || from.kind === 'decimal');
  return tryCast(type, hasFraction ? fn('trunc', value) : value, site);
}
