import {
  floatFunctions,
  guardingZero,
  integerQuotient,
  maskingCount,
  STANDARD_NUMBERS,
} from '#common/standard';
import { asFloat, infix, int32, SOME_DECIMAL } from '#common/trees';
import { integer } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { DOUBLE } from '#ir/types';
import { fn, form, op, typed, type Mapping, type ScalarMappings } from '#target';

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

const divide: Mapping<'divide'> = ([dividend, divisor], { node }) => {
  if (node.type.kind === 'decimal') return divideExactly(dividend, divisor, node.type.scale);
  if (node.type.kind === 'interval') return op('/', dividend, divisor);
  const kinds = [dividend.type.kind, divisor.type.kind];
  if (kinds.includes('float')) return typed(DOUBLE, op('/', dividend, divisor));
  if (kinds.includes('decimal')) return typed(SOME_DECIMAL, op('/', dividend, divisor));
  return typed(DOUBLE, op('/', asFloat(dividend), divisor));
};

const quotient: Mapping<'quotient'> = ([dividend, divisor]) =>
  integerQuotient('/', dividend, divisor) ??
  typed(SOME_DECIMAL, fn('div', asNumeric(dividend), asNumeric(divisor)));

const remainder: Mapping<'remainder'> = ([dividend, divisor], { node }) =>
  node.type.kind === 'integer' || node.type.kind === 'decimal'
    ? op('%', dividend, divisor)
    : typed(SOME_DECIMAL, op('%', asNumeric(dividend), asNumeric(divisor)));

/** Only NUMERIC rounds halves away from zero, or to a number of places. */
function rounding(spelling: string): Mapping<'round'> {
  return ([value, digits]) => {
    const places = exactValue(digits) ?? 0n;
    if (value.type.kind === 'integer' && places >= 0n) return value;
    return typed(SOME_DECIMAL, fn(spelling, asNumeric(value), ...(places === 0n ? [] : [digits])));
  };
}

/** On a NUMERIC, a function of floats would give a NUMERIC, with a precision of its own. */
function asFloatOperand(value: Expression, index: number, all: readonly Expression[]): Expression {
  const isFloat = all.every(({ type }) => type.kind === 'integer' || type.kind === 'float');
  return isFloat || index > 0 ? value : asFloat(value);
}

export const NUMBERS: ScalarMappings = {
  ...STANDARD_NUMBERS,
  divide: guardingZero(divide),
  quotient: guardingZero(quotient),
  remainder: guardingZero(remainder),
  round: rounding('round'),
  truncate: rounding('trunc'),
  sign: ([value]) => typed(value.type.kind === 'integer' ? DOUBLE : value.type, fn('sign', value)),
  ...floatFunctions(asFloatOperand),
  bitXor: infix('#'),
  shiftLeft: maskingCount(([value, count]) => op('<<', value, int32(count))),
  shiftRight: maskingCount(([value, count]) => op('>>', value, int32(count))),
};
