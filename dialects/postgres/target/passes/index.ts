import { elementKeys } from '#common/passes/element-keys';
import { centredMoments } from '#common/passes/centred-statistics';
import { nullArguments } from '#common/passes/null-arguments';
import { withPlainLambdas } from '#common/passes/plain-lambdas';
import { structComparisons } from '#common/passes/struct-comparisons';
import { recursiveReadsInCte } from '#common/passes/recursive-reads';
import { timeDifferences } from '#common/passes/time-differences';
import { nestedCasts } from '#common/passes/nested-casts';
import { undeclaredText } from '#common/passes/undeclared-text';
import { widenedReals } from '#common/passes/widened-reals';
import { wholeNumbers } from '#common/passes/whole-numbers';
import { matchedText } from '#common/passes/matched-text';
import { textInUnions } from '#common/passes/text-in-unions';
import { skippedDivisions } from '#common/passes/skipped-divisions';
import { undeclaredSortKeys } from '#common/passes/undeclared-sort-keys';
import type { Pass } from '#target';
import { bracketedZones } from './bracketed-zones.js';
import { floatRange } from './float-range.js';
import { jsonbInstants } from './jsonb-instants.js';
import { longNames } from './long-names.js';
import { mapOrder } from './map-order.js';
import { undeclaredNulls } from './undeclared-nulls.js';
import { undeclaredParts } from './undeclared-parts.js';

export const PASSES: readonly Pass[] = [
  elementKeys(({ type }) => type.kind === 'date'),
  undeclaredText,
  undeclaredNulls,
  matchedText,
  textInUnions,
  wholeNumbers,
  nestedCasts('arrays'),
  undeclaredParts,
  mapOrder,
  nullArguments,
  undeclaredSortKeys,
  skippedDivisions,
  structComparisons(() => true),
  withPlainLambdas(),
  widenedReals,
  centredMoments,
  timeDifferences,
  recursiveReadsInCte,
  longNames,
  floatRange,
  jsonbInstants,
  bracketedZones,
];
