import { elementKeys } from '#common/passes/element-keys';
import { innerOrder } from '#common/passes/inner-order';
import { filterOverWindow } from '#common/passes/filter-over-window';
import { lateralValues } from '#common/passes/lateral-values';
import { localDates } from '#common/passes/local-dates';
import { nullArguments } from '#common/passes/null-arguments';
import { standardPatterns } from '#common/passes/patterns/index';
import { recursiveCtes } from '#common/passes/recursive-ctes';
import { structComparisons, structKeys } from '#common/passes/struct-comparisons';
import { widenedReals } from '#common/passes/widened-reals';
import { unorderedOffsets } from '#common/passes/window-order';
import { nestedCasts } from '#common/passes/nested-casts';
import { wholeNumbers } from '#common/passes/whole-numbers';
import { hasNullableField } from '#common/struct-fields';
import { matchedText } from '#common/passes/matched-text';
import { textInUnions } from '#common/passes/text-in-unions';
import { skippedDivisions } from '#common/passes/skipped-divisions';
import { undeclaredSortKeys } from '#common/passes/undeclared-sort-keys';
import { numeralsInUnions } from '#common/passes/numerals-in-unions';
import type { Pass } from '#target';
import { dateIn } from '../time.js';
import { unnestRows } from '../sequences.js';
import { assumedTypes } from './assumed-types.js';
import { comparedDifferences } from './compared-differences.js';
import { correlatedSubqueries } from './correlated-subqueries.js';
import { distinctConstants } from './distinct-constants.js';
import { fineFrames } from './fine-frames.js';
import { groupingSetColumns } from './grouping-set-columns.js';
import { lateralConditions } from './lateral-conditions.js';
import { loneStructs } from './lone-structs.js';
import { nullableColumns } from './nullable-columns.js';
import { joinedMatches, patternLimits } from './pattern-limits.js';
import { plainLambdas } from './plain-lambdas.js';
import { sortedGrouping } from './sorted-grouping.js';
import { structPartitions } from './struct-partitions.js';
import { outerJoinSubqueries, rowSubqueries } from './subqueries.js';
import { unboundedText } from './unbounded-text.js';

export const PASSES: readonly Pass[] = [
  standardPatterns({ hasSubset: true }),
  joinedMatches,
  elementKeys(),
  matchedText,
  textInUnions,
  wholeNumbers,
  nestedCasts('all'),
  nullArguments,
  numeralsInUnions,
  undeclaredSortKeys,
  skippedDivisions,
  localDates(dateIn),
  structKeys,
  structPartitions,
  structComparisons((...both) => !both.some(hasNullableField)),
  recursiveCtes(
    'a recursive CTE',
    'Trino stops at a depth of 10. Count with sequence(), or join once for each level.',
  ),
  fineFrames,
  lateralValues(unnestRows),
  loneStructs,
  unorderedOffsets,
  filterOverWindow(),
  widenedReals,
  comparedDifferences,
  assumedTypes,
  lateralConditions,
  groupingSetColumns,
  sortedGrouping,
  distinctConstants,
  innerOrder,
  plainLambdas,
  rowSubqueries,
  outerJoinSubqueries,
  // After the passes that add steps, since a step changes the shape of a subquery.
  correlatedSubqueries,
  nullableColumns,
  unboundedText,
  patternLimits,
];
