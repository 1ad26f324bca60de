import { caseWhen, integer, text } from '../../../src/ir/build.js';
import type { Call, Cast, Expression } from '../../../src/ir/expression.js';
import { exactValue } from '../../../src/ir/properties.js';
import { DOUBLE, STRING, type SqlType } from '../../../src/ir/types.js';
import { castTo, fn, form, op, typed } from '../../../src/target/native.js';
import type { Mapping, ScalarMappings, Site } from '../../../src/target/target.js';
import {
  datePrefix,
  ifWellFormed,
  roundingCast,
  timestampOfText,
  warnOfFloatText,
} from '../../common/casts.js';
import {
  guardingZero,
  integerQuotient,
  maskingCount,
  STANDARD_NUMBERS,
} from '../../common/standard.js';
import { asFloat, infix, int32, SOME_DECIMAL } from '../../common/trees.js';

function asNumeric(value: Expression): Expression {
  const isExact = value.type.kind === 'decimal' || value.type.kind === 'integer';
  return isExact ? value : typed(SOME_DECIMAL, form`CAST(${value} AS NUMERIC)`);
}

/** PostgreSQL divides to 16 significant digits, or to the scale of the dividend if that is more. */
export function divideExactly(
  dividend: Expression,
  divisor: Expression,
  scale: number,
): Expression {
  const widened = fn('round', dividend, integer(scale + 12));
  return fn('round', op('/', widened, divisor), integer(scale));
}

const divide: Mapping<Call> = ([dividend, divisor], { node }) => {
  if (node.type.kind === 'decimal') return divideExactly(dividend, divisor, node.type.scale);
  if (node.type.kind === 'interval') return op('/', dividend, divisor);
  const kinds = [dividend.type.kind, divisor.type.kind];
  if (kinds.includes('float')) return typed(DOUBLE, op('/', dividend, divisor));
  if (kinds.includes('decimal')) return typed(SOME_DECIMAL, op('/', dividend, divisor));
  return typed(DOUBLE, op('/', asFloat(dividend), divisor));
};

const quotient: Mapping<Call> = ([dividend, divisor]) =>
  integerQuotient('/', dividend, divisor) ??
  typed(SOME_DECIMAL, fn('div', asNumeric(dividend), asNumeric(divisor)));

const remainder: Mapping<Call> = ([dividend, divisor], { node }) =>
  node.type.kind === 'integer' || node.type.kind === 'decimal'
    ? op('%', dividend, divisor)
    : typed(SOME_DECIMAL, op('%', asNumeric(dividend), asNumeric(divisor)));

/** Only NUMERIC rounds halves away from zero, or to a number of places. */
function rounding(spelling: string): Mapping<Call> {
  return ([value, digits]) => {
    const places = exactValue(digits) ?? 0n;
    if (value.type.kind === 'integer' && places >= 0n) return value;
    return typed(SOME_DECIMAL, fn(spelling, asNumeric(value), ...(places === 0n ? [] : [digits])));
  };
}

/** On a NUMERIC these would give a NUMERIC, with a precision of its own. */
function onFloats(mapping: Mapping<Call> | undefined): Mapping<Call> | undefined {
  return (
    mapping &&
    (([first, ...rest], site) => {
      const isFloat = [first, ...rest].every(
        ({ type }) => type.kind === 'integer' || type.kind === 'float',
      );
      return mapping([isFloat ? first : asFloat(first), ...rest], site);
    })
  );
}

export const NUMBERS: ScalarMappings = {
  ...STANDARD_NUMBERS,
  divide: guardingZero(divide),
  quotient: guardingZero(quotient),
  remainder: guardingZero(remainder),
  round: rounding('round'),
  truncate: rounding('trunc'),
  sign: ([value]) => typed(value.type.kind === 'integer' ? DOUBLE : value.type, fn('sign', value)),
  power: onFloats(STANDARD_NUMBERS.power),
  sqrt: onFloats(STANDARD_NUMBERS.sqrt),
  exp: onFloats(STANDARD_NUMBERS.exp),
  ln: onFloats(STANDARD_NUMBERS.ln),
  log10: onFloats(STANDARD_NUMBERS.log10),
  bitXor: infix('#'),
  shiftLeft: maskingCount(([value, count]) => op('<<', value, int32(count))),
  shiftRight: maskingCount(([value, count]) => op('>>', value, int32(count))),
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
