import { call, caseWhen, copy, integer, literal, test } from '#ir/build';
import { powerOfTen } from '#ir/decimal';
import { asDecimal, cappedDecimal, roundedDecimal } from '#ir/decimal-types';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { BIGINT, decimalType, DOUBLE, UNKNOWN } from '#ir/types';
import { arithmetic, asSigned, bitwise, type Operation } from '#lower/scalar/arithmetic';
import type { CallSite } from '#lower/scalar/call-site';
import { widen } from '#lower/scalar/conversion';
import { direct, scalar } from '#lower/scalar/definition';
import type { FunctionDefinition, FunctionGroup } from '#lower/scalar/definition';
import { formula, operator, rounding, roundingDigits } from '#lower/scalar/functions/numbers';
import { double, isUnknown, negated, nullIfZero, plus, real } from '#lower/scalar/nodes';
import { assume } from '#lower/scalar/report';

/** `floor(x)` or `ceil(x)`, or either to a number of digits. */
function wholeNumber(name: 'floor' | 'ceil'): FunctionDefinition {
  return scalar([1, 2], (site) => {
    const value = site.number(0);
    if (site.has(1)) return toDigits(name, site);
    if (value.type.kind === 'integer') return widen(value, BIGINT);
    if (value.type.kind !== 'decimal')
      return call(name, [value], isUnknown(value) ? UNKNOWN : BIGINT);
    return value.type.scale === 0 ? value : call(name, [value], roundedDecimal(value.type, 0));
  });
}

/** Moves the point, which is exact for a decimal, and moves it back after rounding. */
function toDigits(name: 'floor' | 'ceil', site: CallSite): Expression {
  const [number, digits] = [site.number(0), roundingDigits(site)];
  if (isUnknown(number)) assume(number, 'a DOUBLE', site.context);
  const from = number.type;
  const isExact = from.kind === 'integer' || from.kind === 'decimal';
  const type = isExact ? asDecimal(from, site.context.rules.numbers) : decimalType(30, 15);
  const value = widen(number, type);
  if (digits >= type.scale) return value;
  const tenTo = (exponent: number): Expression =>
    exponent < 0
      ? literal(1n, decimalType(-exponent, -exponent))
      : literal(powerOfTen(exponent), decimalType(exponent + 1, 0));
  const width = type.precision + Math.abs(digits) + 1;
  const movedType = cappedDecimal(width, type.scale + Math.max(-digits, 0));
  const moved = call('multiply', [value, tenTo(digits)], movedType);
  const whole = call(name, [moved], cappedDecimal(width - movedType.scale, 0));
  return call('multiply', [whole, tenTo(-digits)], roundedDecimal(type, digits));
}

function orNullOnOverflow(operation: Operation): FunctionDefinition {
  return scalar(2, (site) => {
    const result = arithmetic(operation, site.value(0), site.value(1), site.context);
    const canOverflow = !['float', 'date', 'timestamp'].includes(result.type.kind);
    return result.kind === 'call' && canOverflow ? copy(result, { lenient: true }) : result;
  });
}

function shift(name: 'shiftLeft' | 'shiftRight'): FunctionDefinition {
  return scalar(2, (site) => bitwise(name, site.values(), site.context));
}

/** The bucket, from 1, of equal ones between two bounds. 0 is before them, and count + 1 after. */
function widthBucket(site: CallSite): Expression {
  const read = (index: number): Expression => widen(site.double(index), DOUBLE);
  const [value, low, high, count] = [read(0), read(1), read(2), site.integer(3)];
  const scaled = real('multiply', widen(count, DOUBLE), real('subtract', value, low));
  const position = real('divide', scaled, nullIfZero(real('subtract', high, low)));
  const bucket = plus(call('floor', [position], BIGINT), 1);
  const atLeastZero = call('strictGreatest', [bucket, widen(integer(0), BIGINT)], BIGINT);
  const bounded = call('strictLeast', [atLeastZero, widen(plus(count, 1), BIGINT)], BIGINT);
  return (exactValue(count) ?? 0n) > 0n
    ? bounded
    : caseWhen(test('greater', count, integer(0)), bounded);
}

export const DATABRICKS_NUMBERS: FunctionGroup = {
  round: rounding('round', roundedDecimal),
  bround: rounding('roundEven', roundedDecimal),
  rint: formula((x) => real('roundEven', widen(x, DOUBLE), integer(0))),
  floor: wholeNumber('floor'),
  'ceil ceiling': wholeNumber('ceil'),
  'sign signum': formula((x) => real('sign', widen(x, DOUBLE))),
  negative: scalar(1, (site) => negated(asSigned(site.value(0), site.context))),
  positive: scalar(1, (site) => asSigned(site.value(0), site.context)),
  pow: direct('power', ['double', 'double'], DOUBLE),
  cbrt: direct('cbrt', ['double'], DOUBLE),
  sec: formula((x) => real('divide', double(1), real('cos', x))),
  csc: formula((x) => real('divide', double(1), real('sin', x))),
  log1p: formula((x) => real('ln', real('add', double(1), x))),
  expm1: formula((x) => real('subtract', real('exp', x), double(1))),
  hypot: scalar(2, (site) => {
    const squares = [0, 1].map((index) => real('power', site.double(index), double(2)));
    return real('sqrt', real('add', ...squares));
  }),
  pmod: operator('positiveRemainder'),
  div: operator('quotient'),
  try_divide: operator('divide', true),
  try_mod: operator('remainder', true),
  try_add: orNullOnOverflow('add'),
  try_subtract: orNullOnOverflow('subtract'),
  try_multiply: orNullOnOverflow('multiply'),
  shiftleft: shift('shiftLeft'),
  shiftright: shift('shiftRight'),
  width_bucket: scalar(4, widthBucket),
};
