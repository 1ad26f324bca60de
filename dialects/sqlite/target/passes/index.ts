import { always, type Pass } from '../../../../src/target/pass.js';
import { booleanWords } from '../../../common/passes/boolean-words.js';
import { bracketedDefaults } from '../../../common/passes/bracketed-defaults.js';
import { catalogNames } from '../../../common/passes/catalog-names.js';
import { centredStatistics } from '../../../common/passes/centred-statistics.js';
import { intervalResults } from '../../../common/passes/interval-values.js';
import { notANumber } from '../../../common/passes/missing-floats.js';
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
