import { elementKeys } from '#common/passes/element-keys';
import { centredMoments } from '#common/passes/centred-statistics';
import { joinedSortKeys } from '#common/passes/joined-sort-keys';
import { nullArguments } from '#common/passes/null-arguments';
import { structComparisons } from '#common/passes/struct-comparisons';
import { timeDifferences } from '#common/passes/time-differences';
import { nestedCasts } from '#common/passes/nested-casts';
import { undeclaredText } from '#common/passes/undeclared-text';
import { widenedReals } from '#common/passes/widened-reals';
import { wholeNumbers } from '#common/passes/whole-numbers';
import { sortedMapKeys } from '#common/passes/sorted-map-keys';
import { matchedText } from '#common/passes/matched-text';
import { textInUnions } from '#common/passes/text-in-unions';
import { skippedDivisions } from '#common/passes/skipped-divisions';
import { undeclaredSortKeys } from '#common/passes/undeclared-sort-keys';
import { numeralsInUnions } from '#common/passes/numerals-in-unions';
import type { Pass } from '#target';
import { correlatedJoins, lateralConditions } from './correlated-joins.js';
import { equalIntervals } from './equal-intervals.js';
import { filterSearches } from './filter-searches.js';
import { keptPlaces } from './kept-places.js';
import { lazyCoalesce } from './lazy-coalesce.js';
import { mixedReductions } from './mixed-reductions.js';
import { outerJoinSubqueries } from './outer-join-subqueries.js';
import { rowSubqueries } from './row-subqueries.js';
import { undeclaredFloats } from './undeclared-floats.js';
import { undeclaredPlaces } from './undeclared-places.js';

export const PASSES: readonly Pass[] = [
  elementKeys(({ type }, { collection }) => type.kind === 'date' || collection.type.kind === 'map'),
  undeclaredPlaces,
  undeclaredText,
  undeclaredFloats,
  matchedText,
  textInUnions,
  wholeNumbers,
  nestedCasts('all'),
  sortedMapKeys({ sortsStructs: true }),
  nullArguments,
  numeralsInUnions,
  undeclaredSortKeys,
  skippedDivisions,
  structComparisons(() => true),
  filterSearches,
  widenedReals,
  keptPlaces,
  centredMoments,
  timeDifferences,
  rowSubqueries,
  correlatedJoins,
  lateralConditions,
  outerJoinSubqueries,
  equalIntervals,
  mixedReductions,
  lazyCoalesce,
  joinedSortKeys,
];
