// Moments are kept about the mean and merged by Chan's and Pébay's formulas, which stay accurate
// where sums of powers would cancel.
import { folding, type AggregatorBuilder } from './aggregator.js';

/** `m2` to `m4` are the sums of the powers of each value's distance from the mean. */
interface Moments {
  readonly n: number;
  readonly mean: number;
  readonly m2: number;
  readonly m3: number;
  readonly m4: number;
}

function momentsOf(value: number): Moments {
  // Zero, or NaN where the value is not finite.
  const spread = value - value;
  return { n: 1, mean: value, m2: spread, m3: spread, m4: spread };
}

function mergeMoments(a: Moments, b: Moments): Moments {
  const n = a.n + b.n;
  const step = (b.mean - a.mean) / n;
  const between = step * step * n * a.n * b.n;
  return {
    n,
    mean: a.mean + step * b.n,
    m2: a.m2 + b.m2 + between,
    m3: a.m3 + b.m3 + between * step * (a.n - b.n) + 3 * step * (a.n * b.m2 - b.n * a.m2),
    m4:
      a.m4 +
      b.m4 +
      between * step * step * (a.n * a.n - a.n * b.n + b.n * b.n) +
      6 * step * step * (a.n * a.n * b.m2 + b.n * b.n * a.m2) +
      4 * step * (a.n * b.m3 - b.n * a.m3),
  };
}

export function fromMoments(finish: (moments: Moments) => number | null): AggregatorBuilder {
  return (_call, value) =>
    folding({ of: (row) => momentsOf(Number(value(row))), merge: mergeMoments, finish });
}

/** `product` is the sum of the products of the two distances from the means. */
interface JointMoments {
  readonly x: Moments;
  readonly y: Moments;
  readonly product: number;
}

function mergeJoint(a: JointMoments, b: JointMoments): JointMoments {
  const weight = (a.x.n * b.x.n) / (a.x.n + b.x.n);
  const product = a.product + b.product + (b.x.mean - a.x.mean) * (b.y.mean - a.y.mean) * weight;
  return { x: mergeMoments(a.x, b.x), y: mergeMoments(a.y, b.y), product };
}

export function fromJointMoments(
  finish: (moments: JointMoments, count: number) => number | null,
): AggregatorBuilder {
  return (_call, first, second) => {
    const of = (row: number): JointMoments => {
      const x = momentsOf(Number(first(row)));
      const y = momentsOf(Number(second(row)));
      return { x, y, product: x.m2 * y.m2 };
    };
    return folding({ of, merge: mergeJoint, finish });
  };
}
