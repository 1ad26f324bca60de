import {
  datePrefix,
  ifWellFormed,
  roundingCast,
  timestampOfText,
  tryCast,
  warnOfFloatText,
} from '#common/casts';
import type { Cast, Expression } from '#ir/target-tree';
import { STRING } from '#ir/types';
import { castTo, fn, form, typed, type Site } from '#target';
import { decimalOfFloat } from './numbers.js';

export function cast(value: Expression, site: Site<Cast>): Expression {
  const { type, operand, lenient } = site.node;
  const from = operand.type;
  if (from.kind === 'float' && type.kind === 'string') warnOfFloatText(site);
  if (from.kind === 'binary' && type.kind === 'string') return fn('decode', value);
  if (from.kind === 'string' && type.kind === 'binary') return fn('encode', value);
  if (from.kind === 'string' && type.kind === 'timestamp') {
    const word = lenient ? 'TRY_CAST' : 'CAST';
    const trimmed = value.kind === 'placeholder' ? value : typed(STRING, fn('trim', value));
    const text = lenient ? ifWellFormed(trimmed, type) : trimmed;
    return timestampOfText(text, value, (it, to) => form`${word}(${it} AS ${to})`, site);
  }
  if (lenient && from.kind === 'string' && type.kind === 'date')
    return tryCast(type, datePrefix(value), site);
  if (lenient && (from.kind === 'string' || from.kind === 'unknown')) {
    if (from.kind === 'unknown' && type.kind === 'integer') site.assumeType(operand, 'text');
    const isText = from.kind === 'string' || type.kind === 'integer';
    return tryCast(type, isText ? ifWellFormed(value, type) : value, site);
  }
  if (from.kind === 'float' && type.kind === 'decimal') {
    return lenient ? tryCast(type, castTo(STRING, value), site) : decimalOfFloat(value, type);
  }
  if (from.kind === 'string') return castTo(type, value);
  if (!lenient || (type.kind !== 'integer' && type.kind !== 'decimal'))
    return roundingCast(value, site);
  const hasFraction = type.kind === 'integer' && (from.kind === 'float' || from.kind === 'decimal');
  return tryCast(type, hasFraction ? fn('trunc', value) : value, site);
}
