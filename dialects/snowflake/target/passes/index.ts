import type { Pass } from '../../../../src/target/pass.js';
import { collectedSizes } from '../../../common/passes/collected-sizes.js';
import { correlatedLimits } from '../../../common/passes/correlated-limits.js';
import { intervalValues } from '../../../common/passes/interval-values.js';
import { oneRowSubqueries } from '../../../common/passes/one-row-subqueries.js';
import { structOrder } from '../../../common/passes/struct-order.js';
import { timeDifferences } from '../../../common/passes/time-differences.js';
import { windowOrder } from '../../../common/passes/window-order.js';
import { computedValues } from './computed-values.js';
import { constantArrays } from './constant-arrays.js';
import { correlatedFlatten } from './correlated-flatten.js';
import { flattenJoins } from './flatten-joins.js';
import { frameIntervals } from './frame-intervals.js';
import { lateralRows } from './lateral-rows.js';
import { needlessLateral } from './needless-lateral.js';
import { objectFields } from './object-fields.js';
import { splitStructs } from './split-structs.js';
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
