import { isNamedForMonth } from '#ir/text-outlines';
import { booleanOfText, ifInRange, ifWellFormed, roundingCast } from '#common/casts';
import { floatText, unlessNaN, type FloatSpellings } from '#common/floats';
import { dateText, isWholeDate, timestampOfText } from '#common/time-text';
import { asFloat } from '#common/trees';
import { caseWhen, integer, test, text } from '#ir/build';
import type { Cast, Expression } from '#ir/target-tree';
import { STRING, type SqlType } from '#ir/types';
import { castTo, fn, op, type Site } from '#target';
import { asNumeric } from './numbers.js';
import { firstGroup, ISO_READER } from './time-text.js';

const FLOAT_SPELLINGS: FloatSpellings = {
  plain: (double) =>
    fn('regexp_replace', castTo(STRING, double), text('^-?[0-9]+$'), text('\\&.0')),
  scientific: (double) =>
    fn('ltrim', fn('to_char', asNumeric(double), text('9.9999999999999999EEEE'))),
};

export function cast(value: Expression, site: Site<Cast>): Expression {
  const { type, operand, lenient } = site.node;
  const from = operand.type;
  if (type.kind === 'string') return asText(value, from, site);
  if (from.kind === 'string' && type.kind === 'binary')
    return fn('convert_to', value, text('UTF8'));
  if (from.kind === 'unknown' && lenient) {
    if (type.kind === 'integer') site.assumeType(operand, 'text');
    return fromText(castTo(STRING, value), site);
  }
  if (from.kind === 'float' && type.kind === 'decimal') {
    const double = asFloat(value);
    if (lenient) return roundingCast(asNumeric(double), site);
    return castTo(type, castTo(STRING, unlessNaN(double, operand)));
  }
  const isText = from.kind === 'string' || isReadAsText(operand);
  return isText ? fromText(value, site) : roundingCast(value, site);
}

/** A part of an undeclared struct or map comes out of jsonb as text, whatever it is. */
function isReadAsText(value: Expression): boolean {
  const isPart = value.kind === 'field' || (value.kind === 'call' && value.name === 'mapValue');
  return isPart && value.type.kind === 'unknown';
}

function asText(value: Expression, from: SqlType, site: Site<Cast>): Expression {
  if (from.kind === 'binary') return fn('convert_from', value, text('UTF8'));
  if (from.kind === 'string') return value;
  if (from.kind === 'unknown' && !isNamedForMonth(site.node.operand))
    site.assumeType(site.node.operand, 'not a float');
  if (from.kind === 'float') return floatText(value, from, FLOAT_SPELLINGS, site);
  // A NUMERIC keeps whatever scale its computation left it with.
  if (from.kind === 'decimal' && value.kind !== 'cast' && value.kind !== 'literal') {
    return castTo(STRING, fn('round', value, integer(from.scale)));
  }
  return roundingCast(value, site);
}

function fromText(given: Expression, site: Site<Cast>): Expression {
  const { type, lenient } = site.node;
  const name = site.target.typeName(type, 'cast') ?? site.refuse('this type');
  const isValid = (it: Expression): Expression =>
    fn('pg_input_is_valid', it, text(name.toLowerCase()));
  if (type.kind === 'timestamp') return timestampOfText(given, ISO_READER, site);
  if (type.kind === 'date') {
    const day = isWholeDate(site) ? given : dateText(given, site, firstGroup);
    return castTo(type, lenient ? caseWhen(isValid(day), day) : day);
  }
  if (lenient && type.kind === 'boolean') return booleanOfText(given);
  if (lenient && (type.kind === 'float' || type.kind === 'decimal')) {
    // PostgreSQL would read 1_000 and 0x1F, and has NaN and infinity as decimals too.
    const isForeign = op('~', given, text(type.kind === 'float' ? '[xX]' : '[_a-df-zA-DF-Z]'));
    return castTo(type, caseWhen(test('and', isValid(given), test('not', isForeign)), given));
  }
  if (!lenient) return castTo(type, given);
  const value = castTo(type, ifWellFormed(given, type, isValid(given)));
  // A TINYINT is a SMALLINT here.
  return type.kind === 'integer' && type.bits === 8 ? ifInRange(value, type) : value;
}
