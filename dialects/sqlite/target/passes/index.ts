import { booleanWords } from '#dialects/common/passes/boolean-words';
import { bracketedDefaults } from '#dialects/common/passes/bracketed-defaults';
import { catalogNames } from '#dialects/common/passes/catalog-names';
import { centredStatistics } from '#dialects/common/passes/centred-statistics';
import { intervalResults } from '#dialects/common/passes/interval-values';
import { notANumber } from '#dialects/common/passes/missing-floats';
import { always, type Pass } from '#target/index';
import { cteNames } from './cte-names.js';
import { lateralSubqueries } from './lateral-subqueries.js';
import { timestampSpellings } from './timestamp-spellings.js';

export const PASSES: readonly Pass[] = [
  cteNames,
  lateralSubqueries,
  centredStatistics(always),
  timestampSpellings,
  catalogNames,
  intervalResults,
  booleanWords,
  notANumber,
  bracketedDefaults,
];
