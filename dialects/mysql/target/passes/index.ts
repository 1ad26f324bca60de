import { elementKeys } from '#common/passes/element-keys';
import { booleanWords } from '#common/passes/boolean-words';
import { bracketedDefaults } from '#common/passes/bracketed-defaults';
import { catalogNames } from '#common/passes/catalog-names';
import { centredStatistics } from '#common/passes/centred-statistics';
import { intervalResults } from '#common/passes/interval-values';
import { infiniteFloats, infiniteOffsets, notANumber } from '#common/passes/missing-floats';
import { loneGroups } from '#common/passes/lone-groups';
import { nestedCasts } from '#common/passes/nested-casts';
import { nullArguments } from '#common/passes/null-arguments';
import { withPlainLambdas } from '#common/passes/plain-lambdas';
import type { Pass } from '#target';
import { lacksStatistic } from '../aggregates.js';
import { oneRecursiveRead } from '#common/passes/recursive-reads';
import { steadyZones } from '#common/passes/steady-zones';
import { timeDifferences } from '#common/passes/time-differences';
import { arrayArguments } from './array-arguments.js';
import { characterSets } from './character-sets.js';
import { collatedLiterals } from './collated-literals.js';
import { commentCharacters } from './comment-characters.js';
import { concatLength } from './concat-length.js';
import { correlatedDifferences } from './correlated-differences.js';
import { correlatedValues } from './correlated-values.js';
import { havingKeys } from './having-keys.js';
import { joinedStars } from './joined-stars.js';
import { laterStars } from './later-stars.js';
import { lateralElements } from './lateral-elements.js';
import { limitedIn } from './limited-in.js';
import { longCteNames } from './long-cte-names.js';
import { outerSemiJoins } from './outer-semi-joins.js';
import { rangeFrames } from './range-frames.js';
import { recursiveColumns } from './recursive-columns.js';
import { usingOrder } from './using-order.js';

export const PASSES: readonly Pass[] = [
  elementKeys(({ type }) => type.kind !== 'integer' && type.kind !== 'string'),
  nestedCasts('none'),
  nullArguments,
  steadyZones,
  withPlainLambdas(),
  timeDifferences,
  characterSets,
  collatedLiterals,
  centredStatistics(lacksStatistic),
  infiniteOffsets,
  rangeFrames,
  loneGroups,
  usingOrder,
  laterStars,
  joinedStars,
  oneRecursiveRead,
  recursiveColumns,
  lateralElements,
  limitedIn,
  outerSemiJoins,
  correlatedDifferences,
  correlatedValues,
  catalogNames,
  intervalResults,
  booleanWords,
  notANumber,
  longCteNames,
  commentCharacters,
  infiniteFloats,
  bracketedDefaults,
  arrayArguments,
  havingKeys,
  concatLength,
];
