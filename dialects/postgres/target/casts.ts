import {
  datePrefix,
  ifWellFormed,
  roundingCast,
  timestampOfText,
  warnOfFloatText,
} from '#common/casts';
import { caseWhen, integer, text } from '#ir/build';
import type { Cast, Expression } from '#ir/target-tree';
import { STRING, type SqlType } from '#ir/types';
import { castTo, fn, form, type Site } from '#target';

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
  return from.kind === 'string' ? fromText(value, site) : roundingCast(value, site);
}

function asText(value: Expression, from: SqlType, site: Site<Cast>): Expression {
  if (from.kind === 'binary') return fn('convert_from', value, text('UTF8'));
  if (from.kind === 'string') return value;
  if (from.kind === 'unknown') site.assumeType(site.node.operand, 'not a float');
  if (from.kind === 'float') {
    warnOfFloatText(site);
    return fn('regexp_replace', castTo(STRING, value), text('^-?[0-9]+$'), text('\\&.0'));
  }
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
  if (lenient && type.kind === 'date') {
    return castTo(type, caseWhen(isValid(datePrefix(given)), datePrefix(given)));
  }
  const value = lenient ? ifWellFormed(given, type, isValid(given)) : given;
  if (type.kind !== 'timestamp') return castTo(type, value);
  return timestampOfText(value, given, (it, to) => form`CAST(${it} AS ${to})`, site);
}
