// Flink types decimal results by the same rules as the sources, so operands of the source's types
// give the source's digits. Its integers wrap and never widen by themselves.
import { inverseHyperbolics } from '#common/math';
import { DIGIT_FORMATS } from '#common/number-formats';
import {
  guardingZero,
  integerQuotient,
  STANDARD_LOGIC,
  STANDARD_NUMBERS,
  withNullsFilled,
} from '#common/standard';
import { intervalSize } from '#common/time';
import { asFloat, isNeverNegative, named, plus } from '#common/trees';
import { call, caseWhen, integer, literal, test, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import {
  BIGINT,
  decimalType,
  DOUBLE,
  MAX_DECIMAL_PRECISION,
  storedAlike,
  scaleOf,
  STRING,
} from '#ir/types';
import type { DecimalType, SqlType } from '#ir/types';
import { castTo, fn, op, typed, type Mapping, type ScalarMappings, type Site } from '#target';

const INTEGER_DIGITS = { 8: 3, 16: 5, 32: 10, 64: 19 };

/** The fewest digits after the point that Flink leaves to a result that outgrows its type. */
export const LEAST_SCALE = 6;

export function asType(type: SqlType, value: Expression): Expression {
  return storedAlike(value.type, type) ? value : castTo(type, value);
}

/** The decimal that Flink takes an exact number for. A literal has just the digits written. */
function decimalOf(value: Expression): DecimalType {
  const { type } = value;
  if (type.kind === 'integer') return decimalType(INTEGER_DIGITS[type.bits], 0);
  if (type.kind !== 'decimal') return decimalType(MAX_DECIMAL_PRECISION, 0);
  const digits = exactValue(value)?.toString().replace('-', '').length;
  return digits === undefined ? type : decimalType(Math.max(digits, type.scale + 1), type.scale);
}

function quotientScale(dividend: DecimalType, divisor: DecimalType): number {
  const scale = Math.max(LEAST_SCALE, dividend.scale + divisor.precision + 1);
  const whole = dividend.precision - dividend.scale + divisor.scale;
  return Math.min(scale, Math.max(MAX_DECIMAL_PRECISION - whole, LEAST_SCALE));
}

function refuseIntervalFraction(site: Site<Call>): never {
  return site.refuse('a fraction of an interval', 'Multiply a shorter interval by an integer.');
}

const multiply: Mapping<'multiply'> = (args, site) => {
  const hasFraction = args.some(({ type }) => type.kind === 'float' || scaleOf(type) > 0);
  if (site.node.type.kind === 'interval' && hasFraction) refuseIntervalFraction(site);
  return STANDARD_NUMBERS.multiply?.(args, site) ?? op('*', ...args);
};

const divide: Mapping<'divide'> = ([dividend, divisor], site) => {
  const { type, args } = site.node;
  if (type.kind === 'interval') {
    const length = exactValue(dividend);
    const parts = divisor.type.kind === 'integer' ? exactValue(divisor) : undefined;
    const isWhole = length !== undefined && parts && length % parts === 0n;
    return isWhole ? literal(length / parts, type) : refuseIntervalFraction(site);
  }
  if (type.kind !== 'decimal') {
    const hasDouble = [dividend, divisor].some((it) => storedAlike(it.type, DOUBLE));
    return typed(DOUBLE, op('/', hasDouble ? dividend : asFloat(dividend), divisor));
  }
  const exact = (value: Expression, source: Expression | undefined): Expression =>
    source?.type.kind === 'decimal' ? castTo(source.type, value) : value;
  const left = dividend.type.kind === 'decimal' || divisor.type.kind === 'decimal';
  const first = left ? dividend : exact(dividend, args[0]);
  const gives = (a: Expression, b: Expression): boolean =>
    quotientScale(decimalOf(a), decimalOf(b)) === type.scale;
  if (gives(first, divisor)) return op('/', first, divisor);
  const second = exact(divisor, args[1]);
  if (gives(first, second)) return op('/', first, second);
  return castTo(type, op('/', exact(dividend, args[0]), second));
};

const quotient: Mapping<'quotient'> = ([dividend, divisor]) =>
  integerQuotient('/', dividend, divisor) ??
  castTo(BIGINT, op('/', op('-', dividend, fn('MOD', dividend, divisor)), divisor));

const remainder: Mapping<'remainder'> = ([dividend, divisor], site) => {
  const { type, args } = site.node;
  const unknown = args.find((it) => it.type.kind === 'unknown');
  if (unknown !== undefined) site.assumeType(unknown, 'an integer or a DECIMAL');
  if (type.kind === 'float') {
    site.refuse('the remainder of floats', 'Cast the operands to DECIMAL.');
  }
  // The result has the type of the divisor, which must hold the dividend's fraction.
  if (type.kind === 'decimal' && scaleOf(divisor.type) < type.scale) {
    const whole = decimalOf(divisor).precision - scaleOf(divisor.type);
    const precision = Math.min(whole + type.scale, MAX_DECIMAL_PRECISION);
    return fn('MOD', dividend, castTo(decimalType(precision, type.scale), divisor));
  }
  return typed(type.kind === 'integer' ? divisor.type : type, fn('MOD', dividend, divisor));
};

function rounding(spelling: string): Mapping<'round'> {
  return ([value, digits], { node }) => {
    const places = exactValue(digits) ?? 0n;
    if (value.type.kind === 'integer' && places >= 0n) return value;
    const type = value.type.kind === node.type.kind ? node.type : value.type;
    return typed(type, places === 0n ? fn(spelling, value) : fn(spelling, value, digits));
  };
}

function logarithm(spelling: string): Mapping<'ln'> {
  return ([value]) => caseWhen(test('greater', value, integer(0)), fn(spelling, value));
}

const cubeRoot: Mapping<'cbrt'> = ([value], { node }) => {
  const third = op('/', literal(1, DOUBLE), integer(3));
  if (isNeverNegative(node.args[0])) return fn('POWER', value, third);
  return op('*', fn('SIGN', value), fn('POWER', fn('ABS', value), third));
};

const SAME_NAMES = [
  ...(['power', 'sqrt', 'exp', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const),
  ...(['atan2', 'tanh', 'degrees', 'radians', 'pi'] as const),
];

export const NUMBERS: ScalarMappings = {
  add: STANDARD_NUMBERS.add,
  subtract: STANDARD_NUMBERS.subtract,
  multiply,
  negate: STANDARD_NUMBERS.negate,
  positiveRemainder: STANDARD_NUMBERS.positiveRemainder,
  roundEven: STANDARD_NUMBERS.roundEven,
  ...Object.fromEntries(SAME_NAMES.map((name) => [name, named(name.toUpperCase())])),
  divide: guardingZero(divide),
  quotient: guardingZero(quotient),
  remainder: guardingZero(remainder),
  abs: ([value], { node }) =>
    node.type.kind === 'interval' ? intervalSize(value, node.type) : fn('ABS', value),
  sign: ([value]) => typed(value.type, fn('SIGN', value)),
  round: rounding('ROUND'),
  truncate: rounding('TRUNCATE'),
  floor: ([value]) =>
    value.type.kind === 'integer' ? value : typed(wholeType(value), fn('FLOOR', value)),
  ceil: ([value]) =>
    value.type.kind === 'integer' ? value : typed(wholeType(value), fn('CEIL', value)),
  cbrt: cubeRoot,
  ln: logarithm('LN'),
  log10: logarithm('LOG10'),
  log2: logarithm('LOG2'),
  isNaN: ([value]) => test('isTrue', op('=', castTo(STRING, value), text('NaN'))),
  random: named('RAND'),
  bitNot: ([value]) => plus(call('negate', [value], value.type), -1),
  ...inverseHyperbolics('LN'),
  floatDivide: ([dividend, divisor]) => op('/', asFloat(dividend), divisor),
  ...DIGIT_FORMATS,
  binaryDigits: named('BIN'),
};

function wholeType({ type }: Expression): SqlType {
  return type.kind === 'decimal' ? decimalType(type.precision, 0) : type;
}

export const LOGIC: ScalarMappings = {
  ...STANDARD_LOGIC,
  coalesce: named('COALESCE'),
  nullIf: named('NULLIF'),
  greatest: (args, { node }) => fn('GREATEST', ...withNullsFilled(args, node.args, 'COALESCE')),
  least: (args, { node }) => fn('LEAST', ...withNullsFilled(args, node.args, 'COALESCE')),
  strictGreatest: named('GREATEST'),
  strictLeast: named('LEAST'),
};
