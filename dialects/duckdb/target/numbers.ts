// DuckDB divides decimals as doubles, and rounds a double by its binary value. The source does
// neither, so exact results go through integers, and doubles through their decimal spelling.
import { arithmetic, guardingZero, integerQuotient, STANDARD_NUMBERS } from '#common/standard';
import { named } from '#common/trees';
import { copy, integer, literal } from '#ir/build';
import { powerOfTen } from '#ir/decimal';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { BIGINT, decimalType, DOUBLE, scaleOf, STRING, type SqlType } from '#ir/types';
import { castTo, fn, form, op, typed, type Mapping, type ScalarMappings } from '#target';

export function decimalOfFloat(value: Expression, type: SqlType): Expression {
  return castTo(type, castTo(STRING, value));
}

/** The most digits that DuckDB computes with before a cast asks for more. */
const NARROW_PRECISION = 18;

/** The decimal's digits, followed by `zeros` more, as a 128-bit integer. */
function digitsOf(value: Expression, scale: number, zeros: number): Expression {
  const scaled = (it: Expression, exponent: number): Expression =>
    exponent === 0 ? it : op('*', it, literal(powerOfTen(exponent), decimalType(38, 0)));
  const precision = value.type.kind === 'decimal' ? value.type.precision : 0;
  const mayOverflow = scale > 2 && precision + scale > NARROW_PRECISION;
  const wide = mayOverflow ? castTo(decimalType(38, scale), value) : value;
  return scaled(form`CAST(${scaled(wide, scale)} AS HUGEINT)`, zeros);
}

/** Truncates to one digit more than the result has, which is all that rounding needs. */
export function divideExactly(
  dividend: Expression,
  divisor: Expression,
  scale: number,
): Expression {
  const [dividendScale, divisorScale] = [scaleOf(dividend.type), scaleOf(divisor.type)];
  const zeros = scale + 1 + divisorScale - dividendScale;
  const isWhole = divisor.type.kind === 'integer' && zeros >= 0;
  const top = digitsOf(dividend, dividendScale, Math.max(zeros, 0));
  const bottom = isWhole ? divisor : digitsOf(divisor, divisorScale, Math.max(-zeros, 0));
  const lastPlace = literal(1n, decimalType(scale + 1, scale + 1));
  return fn('round', op('*', op('//', top, bottom), lastPlace), integer(scale));
}

const divide: Mapping<'divide'> = ([dividend, divisor], { node }) => {
  if (node.type.kind === 'interval') return op('/', dividend, divisor);
  if (node.type.kind !== 'decimal') return typed(DOUBLE, op('/', dividend, divisor));
  return divideExactly(dividend, divisor, node.type.scale);
};

const quotient: Mapping<'quotient'> = ([dividend, divisor]) =>
  integerQuotient('//', dividend, divisor) ??
  castTo(BIGINT, op('/', op('-', dividend, op('%', dividend, divisor)), divisor));

/** A product of narrow decimals stays narrow, and many decimal places leave few for the rest. */
const multiply: Mapping<'multiply'> = (args, site) => {
  const { type } = site.node;
  const [first, ...rest] = args;
  const isCrowded = type.kind === 'decimal' && type.precision > NARROW_PRECISION && type.scale > 4;
  const wide = isCrowded ? castTo(decimalType(38, scaleOf(first.type)), first) : first;
  return arithmetic('*')([wide, ...rest], site);
};

/** A quotient that is rounded to this many fewer places than it has is computed to those alone. */
const IDLE_DIGITS = 8;

function rounding(spelling: string): Mapping<'round'> {
  return ([value, digits], { node }) => {
    const places = exactValue(digits) ?? 0n;
    const [source] = node.args;
    const isLongQuotient =
      source?.kind === 'call' &&
      source.name === 'divide' &&
      scaleOf(source.type) >= Number(places) + IDLE_DIGITS;
    if (isLongQuotient && node.name === 'round' && places >= 0n)
      return copy(source, { type: node.type });
    if (value.type.kind === 'integer' && places >= 0n) return value;
    if (places === 0n) return typed(value.type, fn(spelling, value));
    const isExact = value.type.kind === 'integer' || value.type.kind === 'decimal';
    const type = node.type.kind === 'float' ? value.type : node.type;
    if (isExact) return typed(type, fn(spelling, value, digits));
    const rounded = fn(spelling, decimalOfFloat(value, decimalType(38, 18)), digits);
    return typed(decimalType(38, Math.max(Number(places), 0)), rounded);
  };
}

export const NUMBERS: ScalarMappings = {
  ...STANDARD_NUMBERS,
  multiply,
  divide: guardingZero(divide),
  quotient: guardingZero(quotient),
  round: rounding('round'),
  truncate: rounding('trunc'),
  sign: named('sign', BIGINT),
  bitXor: named('xor'),
};
