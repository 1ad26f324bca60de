import { call } from '#ir/build';
import { roundedDecimal } from '#ir/decimal-types';
import { decimalType, DOUBLE, INT, type DecimalType } from '#ir/types';
import { widen } from '#lower/scalar/conversion';
import { scalar } from '#lower/scalar/definition';
import type { FunctionDefinition, FunctionGroup } from '#lower/scalar/definition';
import { rounding } from '#lower/scalar/functions/numbers';
import { real } from '#lower/scalar/nodes';
import { roundTime } from './round-time.js';

/** Rounding to more digits than a decimal has leaves its type alone. */
function roundedType(type: DecimalType, digits: number): DecimalType {
  return digits >= type.scale ? type : roundedDecimal(type, digits);
}

/** Of a number, or with `TO unit`, of a time. */
function wholeNumber(name: 'floor' | 'ceil'): FunctionDefinition {
  return scalar([1, 2], (site) => {
    if (site.has(1)) return roundTime(name, site);
    const value = site.number(0);
    const { type } = value;
    if (type.kind === 'integer') return value;
    return call(name, [value], type.kind === 'decimal' ? decimalType(type.precision, 0) : type);
  });
}

export const FLINK_NUMBERS: FunctionGroup = {
  round: rounding('round', roundedType),
  truncate: rounding('truncate', roundedType),
  floor: wholeNumber('floor'),
  'ceil ceiling': wholeNumber('ceil'),
  sign: scalar(1, (site) => call('sign', [site.number(0)], site.number(0).type)),
  rand_integer: scalar(1, (site) =>
    call('floor', [real('multiply', real('random'), widen(site.integer(0), DOUBLE))], INT),
  ),
};
