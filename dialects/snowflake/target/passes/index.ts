import { elementKeys } from '#common/passes/element-keys';
import { innerOrder } from '#common/passes/inner-order';
import { arrayOrder } from '#common/passes/array-order';
import { collectedSizes } from '#common/passes/collected-sizes';
import { correlatedLimits } from '#common/passes/correlated-limits';
import { intervalValues } from '#common/passes/interval-values';
import { nullArguments } from '#common/passes/null-arguments';
import { oneRowSubqueries } from '#common/passes/one-row-subqueries';
import { standardPatterns } from '#common/passes/patterns/index';
import { plainRecursion } from '#common/passes/plain-recursion';
import { structComparisons } from '#common/passes/struct-comparisons';
import { structOrder } from '#common/passes/struct-order';
import { timeDifferences } from '#common/passes/time-differences';
import { windowOrder } from '#common/passes/window-order';
import { infiniteOffsets } from '#common/passes/missing-floats';
import { skippedDivisions } from '#common/passes/skipped-divisions';
import type { Pass } from '#target';
import { correlatedFlatten } from './correlated-flatten.js';
import { flattenJoins } from './flatten-joins.js';
import { flattenSteps } from './flatten-steps.js';
import { frameIntervals } from './frame-intervals.js';
import { lateralElements } from './lateral-elements.js';
import { lateralRows, needlessLateral } from './lateral-subqueries.js';
import { patternReads } from './pattern-reads.js';
import { plainLambdas } from './plain-lambdas.js';
import { haveSameKeys, sortedObjects, splitStructs } from './structs.js';
import { timestampDefaults } from './timestamp-defaults.js';
import { computedValues, constantArrays } from './values.js';
import { windowFunctions } from './window-functions.js';

export const PASSES: readonly Pass[] = [
  standardPatterns({ hasSubset: false }),
  elementKeys(() => true),
  innerOrder,
  infiniteOffsets,
  nullArguments,
  skippedDivisions,
  plainRecursion({ readsOnce: false }),
  correlatedLimits,
  splitStructs,
  structComparisons(haveSameKeys),
  structOrder,
  lateralElements,
  plainLambdas,
  lateralRows,
  windowFunctions,
  constantArrays,
  computedValues,
  needlessLateral,
  flattenSteps,
  flattenJoins,
  windowOrder,
  frameIntervals,
  correlatedFlatten,
  oneRowSubqueries,
  collectedSizes(),
  timeDifferences,
  intervalValues,
  arrayOrder((span, context) =>
    context.warn(
      span,
      'assumed-array-order',
      'Assumed that Snowflake sorts arrays element by element: its reference gives them no order.',
      'Sort by their elements.',
    ),
  ),
  sortedObjects,
  patternReads,
  timestampDefaults,
];
