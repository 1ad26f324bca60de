import { collectedSizes } from '#dialects/common/passes/collected-sizes';
import { correlatedLimits } from '#dialects/common/passes/correlated-limits';
import { intervalValues } from '#dialects/common/passes/interval-values';
import { oneRowSubqueries } from '#dialects/common/passes/one-row-subqueries';
import { structOrder } from '#dialects/common/passes/struct-order';
import { timeDifferences } from '#dialects/common/passes/time-differences';
import { windowOrder } from '#dialects/common/passes/window-order';
import type { Pass } from '#target/index';
import { correlatedFlatten } from './correlated-flatten.js';
import { flattenJoins } from './flatten-joins.js';
import { frameIntervals } from './frame-intervals.js';
import { lateralRows, needlessLateral } from './lateral-subqueries.js';
import { objectFields, splitStructs } from './structs.js';
import { computedValues, constantArrays } from './values.js';
import { windowFunctions } from './window-functions.js';

export const PASSES: readonly Pass[] = [
  correlatedLimits,
  splitStructs,
  lateralRows,
  windowFunctions,
  constantArrays,
  computedValues,
  structOrder,
  flattenJoins,
  needlessLateral,
  windowOrder,
  frameIntervals,
  correlatedFlatten,
  oneRowSubqueries,
  collectedSizes(),
  timeDifferences,
  objectFields,
  intervalValues,
];
