import { innerOrder } from '#common/passes/inner-order';
import { countInstead } from '#common/aggregates';
import { arrayOrder } from '#common/passes/array-order';
import { collectedSizes } from '#common/passes/collected-sizes';
import { correlatedLimits } from '#common/passes/correlated-limits';
import { elementKeys } from '#common/passes/element-keys';
import { intervalValues } from '#common/passes/interval-values';
import { loneGroups } from '#common/passes/lone-groups';
import { localDates } from '#common/passes/local-dates';
import { nullArguments } from '#common/passes/null-arguments';
import { oneRowSubqueries } from '#common/passes/one-row-subqueries';
import { isTimeSequence, withPlainLambdas } from '#common/passes/plain-lambdas';
import { plainRecursion } from '#common/passes/plain-recursion';
import { structComparisons, structKeys } from '#common/passes/struct-comparisons';
import { structOrder } from '#common/passes/struct-order';
import { timeDifferences } from '#common/passes/time-differences';
import { windowOrder } from '#common/passes/window-order';
import { wholeNumbers } from '#common/passes/whole-numbers';
import { sortedMapKeys } from '#common/passes/sorted-map-keys';
import { skippedDivisions } from '#common/passes/skipped-divisions';
import { numeralsInUnions } from '#common/passes/numerals-in-unions';
import type { Pass } from '#target';
import { dateIn } from '../time.js';
import { arrayComparisons } from './array-comparisons.js';
import { columnNames } from './column-names.js';
import { distinctStructs, nestedSets } from './distinct-nested.js';
import { floatLiterals } from './float-literals.js';
import { hiddenColumns } from './hidden-columns.js';
import { hiddenTables } from './hidden-tables.js';
import { correlatedCtes, nestedRecursion } from './inner-ctes.js';
import { keysOfSets } from './keys-of-sets.js';
import { lateralSubqueries } from './lateral-subqueries.js';
import { missingFrom } from './missing-from.js';
import { nullElements } from './null-elements.js';
import { nullOperands } from './null-operands.js';
import { nullableArrays } from './nullable-arrays.js';
import { oneGrouping } from './one-grouping.js';
import { partitionKeys } from './partition-keys.js';
import { rejectedNullOrder } from './rejected-null-order.js';
import { repeatedKeys } from './repeated-keys.js';
import { rowSubqueries } from './row-subqueries.js';
import { unnamedKeys } from './unnamed-keys.js';
import { wholeOffsets } from './whole-offsets.js';
import { widerElements } from './wider-elements.js';
import { windowFunctions } from './window-functions.js';

export const PASSES: readonly Pass[] = [
  sortedMapKeys({ sortsStructs: false }),
  innerOrder,
  elementKeys(() => true),
  wholeNumbers,
  nullArguments,
  numeralsInUnions,
  skippedDivisions,
  localDates(dateIn),
  nestedRecursion,
  plainRecursion({ readsOnce: true }),
  correlatedCtes,
  correlatedLimits,
  collectedSizes(countInstead),
  structKeys,
  structComparisons(() => false),
  structOrder,
  arrayComparisons,
  nestedSets,
  distinctStructs,
  withPlainLambdas({ makesLambda: isTimeSequence }),
  windowFunctions,
  keysOfSets,
  loneGroups,
  oneGrouping,
  missingFrom,
  timeDifferences,
  partitionKeys,
  windowOrder,
  wholeOffsets,
  rejectedNullOrder,
  rowSubqueries,
  oneRowSubqueries,
  lateralSubqueries,
  repeatedKeys,
  widerElements,
  floatLiterals,
  hiddenTables,
  hiddenColumns,
  intervalValues,
  columnNames,
  nullElements,
  arrayOrder((span, context) =>
    context.refuse(span, 'the order of arrays', 'Sort by their elements.'),
  ),
  nullOperands,
  nullableArrays,
  unnamedKeys,
];
