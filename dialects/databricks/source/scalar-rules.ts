import { BIGINT, NULL_TYPE, TIMESTAMP } from '../../../src/ir/types.js';
import type { ScalarRules } from '../../../src/lower/scalar/rules.js';
import { SMALLINT, TINYINT } from '../../../src/lower/scalar/type-names.js';
import { DATABRICKS_FUNCTIONS } from './functions/index.js';

export const databricksScalarRules: ScalarRules = {
  engine: 'Databricks',
  functions: DATABRICKS_FUNCTIONS,
  typeNames: new Map([
    ['BYTE', TINYINT],
    ['SHORT', SMALLINT],
    ['LONG', BIGINT],
    ['TIMESTAMP_NTZ', TIMESTAMP],
    ['VOID', NULL_TYPE],
  ]),
  convertsText: true,
  numbers: {
    integerDivision: 'fractional',
    floatWithInteger: 64,
    bigintDigits: 20,
    narrowsIntegerLiterals: true,
    countsLeadingZero: false,
  },
  time: {
    hasPlainArithmetic: true,
    datePlusHours: 'timestamp',
    literalsSetPrecision: false,
    hasWeekPatterns: false,
  },
  casts: {
    timestampsAreSeconds: true,
    booleanText: 'lower',
    fixedFraction: false,
    enforcesLength: false,
    truncatesFractionalText: false,
    keepsColumnName: true,
  },
  windows: { allowsDistinct: false, allowsRankingFrame: true, offsetsNeedOrder: true },
  firstSubscript: 0,
  subscriptOutsideArray: 'error',
  likeEscape: '\\',
  rowsEquateNulls: true,
  unnamedField: (index) => `col${index + 1}`,
};
