// The regr_ aggregates of (y, x), over the rows where neither is NULL.
import { nullLiteral, test } from '#ir/build';
import type { Expression } from '#ir/source-tree';
import { BIGINT, DOUBLE } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { widen } from '#lower/scalar/conversion';
import { aggregating, type FunctionGroup } from '#lower/scalar/definition';
import { choose, double, nullIfZero, real, unlessNull } from '#lower/scalar/nodes';
import { overRows } from '#lower/scalar/over-rows';
import { average } from './aggregates.js';

const [Y, X] = [0, 1];

/** One of the two arguments, on the rows that have the other. */
function paired(site: CallSite, index: number, value = site.double(index)): Expression {
  return unlessNull(site.value(1 - index), value);
}

function pairCount(site: CallSite): Expression {
  return overRows(site, 'count', [paired(site, Y)], BIGINT);
}

function mean(site: CallSite, index: number): Expression {
  return overRows(site, 'average', [paired(site, index)], DOUBLE);
}

function variance(site: CallSite, index: number): Expression {
  return overRows(site, 'variancePopulation', [paired(site, index)], DOUBLE);
}

function covariance(site: CallSite): Expression {
  return overRows(site, 'covariancePopulation', [site.double(Y), site.double(X)], DOUBLE);
}

function slope(site: CallSite): Expression {
  return real('divide', covariance(site), nullIfZero(variance(site, X)));
}

function timesCount(site: CallSite, value: Expression): Expression {
  return real('multiply', widen(pairCount(site), DOUBLE), value);
}

function determination(site: CallSite): Expression {
  const isFlat = (index: number): Expression => test('equal', variance(site, index), double(0));
  const product = real('multiply', slope(site), covariance(site));
  const explained = real('divide', product, variance(site, Y));
  return choose(
    DOUBLE,
    [
      [isFlat(X), nullLiteral(DOUBLE)],
      [isFlat(Y), double(1)],
    ],
    explained,
  );
}

export const DATABRICKS_REGRESSION: FunctionGroup = {
  regr_count: aggregating(2, pairCount),
  regr_avgx: aggregating(2, (site) => average(site, paired(site, X, site.number(X)))),
  regr_avgy: aggregating(2, (site) => average(site, paired(site, Y, site.number(Y)))),
  regr_sxx: aggregating(2, (site) => timesCount(site, variance(site, X))),
  regr_syy: aggregating(2, (site) => timesCount(site, variance(site, Y))),
  regr_sxy: aggregating(2, (site) => timesCount(site, covariance(site))),
  regr_slope: aggregating(2, slope),
  regr_intercept: aggregating(2, (site) =>
    real('subtract', mean(site, Y), real('multiply', slope(site), mean(site, X))),
  ),
  regr_r2: aggregating(2, determination),
};
