import { elementKeys } from '#common/passes/element-keys';
import { joinedSortKeys } from '#common/passes/joined-sort-keys';
import { nestedCasts } from '#common/passes/nested-casts';
import { booleanWords } from '#common/passes/boolean-words';
import { bracketedDefaults } from '#common/passes/bracketed-defaults';
import { catalogNames } from '#common/passes/catalog-names';
import { centredStatistics } from '#common/passes/centred-statistics';
import { intervalResults } from '#common/passes/interval-values';
import { loneGroups } from '#common/passes/lone-groups';
import { notANumber } from '#common/passes/missing-floats';
import { withPlainLambdas } from '#common/passes/plain-lambdas';
import { oneRecursiveRead } from '#common/passes/recursive-reads';
import { steadyZones } from '#common/passes/steady-zones';
import { timeDifferences } from '#common/passes/time-differences';
import { wholeNumbers } from '#common/passes/whole-numbers';
import { always, type Pass } from '#target';
import { cteNames } from './cte-names.js';
import { lateralSubqueries } from './lateral-subqueries.js';
import { starsOfUsing } from './stars-of-using.js';
import { timestampSpellings } from './timestamp-spellings.js';
import { undeclaredTimes } from './undeclared-times.js';

export const PASSES: readonly Pass[] = [
  elementKeys(() => true),
  wholeNumbers,
  nestedCasts('none'),
  withPlainLambdas(),
  steadyZones,
  timeDifferences,
  oneRecursiveRead,
  cteNames,
  lateralSubqueries,
  loneGroups,
  joinedSortKeys,
  starsOfUsing,
  centredStatistics(always),
  undeclaredTimes,
  timestampSpellings,
  catalogNames,
  intervalResults,
  booleanWords,
  notANumber,
  bracketedDefaults,
];
