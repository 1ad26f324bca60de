// Variance and its relatives from sums of powers.
import { integer } from '#ir/build';
import type { AggregateName } from '#ir/catalogue/index';
import type { Expression } from '#ir/target-tree';
import { BIGINT, DOUBLE } from '#ir/types';
import { fn, op, typed } from '#target';
import type { AggregateMapping, AggregateMappings, RowsCall } from '#target';
import { aggregateLike, plus } from './trees.js';

/** The sum of the products of two values' distances from their means. */
function comoment(node: RowsCall, a: Expression, b: Expression): Expression {
  const over = (name: AggregateName, value: Expression): Expression =>
    aggregateLike(node, name, [typed(DOUBLE, value)], DOUBLE);
  const product = a === b ? fn('power', a, integer(2)) : op('*', a, b);
  return op('-', over('sum', product), op('*', over('sum', a), over('average', b)));
}

function covariance(isSample: boolean): AggregateMapping<'covarianceSample' | 'varianceSample'> {
  return ([x, y = x], { node }) => {
    const count = aggregateLike(node, 'count', [x], BIGINT);
    const divisor = isSample ? fn('nullif', plus(count, -1), integer(0)) : count;
    return op('/', comoment(node, x, y), divisor);
  };
}

/** These three need arguments that the `centred-statistics` pass has prepared. */
export const COVARIANCES: AggregateMappings = {
  covarianceSample: covariance(true),
  covariancePopulation: covariance(false),
  correlation: ([a, b], { node }) => {
    const spread = fn('sqrt', op('*', comoment(node, a, a), comoment(node, b, b)));
    return op('/', comoment(node, a, b), fn('nullif', spread, integer(0)));
  },
};

/** So do these. */
export const VARIANCES: AggregateMappings = {
  varianceSample: covariance(true),
  variancePopulation: covariance(false),
  stddevSample: (args, site) => fn('sqrt', covariance(true)(args, site)),
  stddevPopulation: (args, site) => fn('sqrt', covariance(false)(args, site)),
};
