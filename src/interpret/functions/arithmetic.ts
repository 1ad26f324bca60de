// The arithmetic operators, on floats and on exact numbers: integers, decimals and intervals.
import type { Call, SqlType } from '#ir/source-tree';
import { scaleOf } from '#ir/types';
import * as whole from '../exact.js';
import { divisionByZero, overflow } from '../failure.js';
import { at, type Exact } from '../value.js';
import { argumentType, typed, type Builder, type Operation } from './builder.js';

type Binary<T> = (a: T, b: T) => T;

interface Operator {
  readonly float: Binary<number>;
  /** The operation on digits, and the scale of its result, given the scales of the operands. */
  readonly exact: (left: number, right: number, call: Call) => Scaled;
}

interface Scaled {
  readonly apply: Binary<Exact>;
  readonly scale: number;
}

/** Brings both operands to the larger scale first. */
function aligned(operation: Binary<Exact>): (left: number, right: number) => Scaled {
  return (left, right) => {
    const scale = Math.max(left, right);
    if (left === right) return { apply: operation, scale };
    const apply: Binary<Exact> = (a, b) =>
      operation(whole.changeScale(a, left, scale), whole.changeScale(b, right, scale));
    return { apply, scale };
  };
}

function nonZero(divisor: number): number {
  if (divisor === 0) throw divisionByZero();
  return divisor;
}

export const ARITHMETIC_BUILDERS = {
  add: arithmetic({ float: (a, b) => a + b, exact: aligned(whole.add) }),
  subtract: arithmetic({ float: (a, b) => a - b, exact: aligned(whole.subtract) }),
  multiply: arithmetic({
    float: (a, b) => a * b,
    exact: (left, right) => ({ apply: whole.multiply, scale: left + right }),
  }),
  divide: arithmetic({
    float: (a, b) => a / nonZero(b),
    exact: (left, right, call) => {
      const scale = scaleOf(call.type);
      return { apply: aligned(whole.divideRounding)(left - scale, right).apply, scale };
    },
  }),
  quotient: arithmetic({
    float: (a, b) => Math.trunc(a / nonZero(b)),
    exact: (left, right) => ({ ...aligned(whole.divideTruncating)(left, right), scale: 0 }),
  }),
  remainder: arithmetic({ float: (a, b) => a % nonZero(b), exact: aligned(whole.remainder) }),
  positiveRemainder: arithmetic({
    float: (a, b) => (a % nonZero(b) < 0 ? ((a % b) + b) % b : a % b),
    exact: aligned((a, b) => {
      const rest = whole.remainder(a, b);
      return rest < 0 ? whole.remainder(whole.add(rest, b), b) : rest;
    }),
  }),
};

/** Applies the operator to two or more operands, from left to right. */
function arithmetic(operator: Operator): Builder {
  return typed((call) =>
    call.args.some(({ type }) => type.kind === 'float')
      ? onFloats(operator, call)
      : onExact(operator, call),
  );
}

function chained<T>(steps: readonly Binary<T>[], finish: (result: T) => Exact): Operation {
  const first = at(steps, 0);
  if (steps.length === 1) return (a: T, b: T) => finish(first(a, b));
  return (...operands: T[]) =>
    finish(operands.reduce((result, operand, index) => at(steps, index - 1)(result, operand)));
}

function onFloats({ float }: Operator, call: Call): Operation {
  const narrow = whole.narrowing(call.type);
  const step: Binary<Exact> = (a, b) => narrow(float(Number(a), Number(b)));
  const finish = call.type.kind === 'float' ? Number : nearestWhole(call.type);
  const steps = call.args.slice(1).map(() => step);
  return chained(steps, (result) => finish(Number(result)));
}

/** For an interval that was multiplied or divided by a float. */
function nearestWhole(type: SqlType): (value: number) => Exact {
  const fit = whole.rangeCheck(type);
  return (value) => {
    if (!Number.isFinite(value)) throw overflow('an interval');
    return fit(whole.exactFromWhole(Math.sign(value) * Math.round(Math.abs(value))));
  };
}

function onExact(operator: Operator, call: Call): Operation {
  let scale = scaleOf(argumentType(call, 0));
  const steps = call.args.slice(1).map(({ type }) => {
    const step = operator.exact(scale, scaleOf(type), call);
    scale = step.scale;
    return step.apply;
  });
  const [fit, resultScale] = [whole.rangeCheck(call.type), scaleOf(call.type)];
  return chained(steps, (result) => fit(whole.changeScale(result, scale, resultScale)));
}
