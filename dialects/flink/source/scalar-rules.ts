import { BINARY, NULL_TYPE } from '../../../src/ir/types.js';
import type { ScalarRules } from '../../../src/lower/scalar/rules.js';
import { FLINK_FUNCTIONS } from './functions/index.js';

export const flinkScalarRules: ScalarRules = {
  engine: 'Flink',
  functions: FLINK_FUNCTIONS,
  typeNames: new Map([
    ['BYTES', BINARY],
    ['VARBINARY', BINARY],
    ['NULL', NULL_TYPE],
  ]),
  convertsText: false,
  numbers: {
    integerDivision: 'truncating',
    floatWithInteger: 32,
    bigintDigits: 19,
    narrowsIntegerLiterals: false,
    countsLeadingZero: true,
  },
  time: {
    hasPlainArithmetic: false,
    datePlusHours: 'date',
    literalsSetPrecision: true,
    hasWeekPatterns: true,
  },
  casts: {
    timestampsAreSeconds: false,
    booleanText: 'upper',
    fixedFraction: true,
    enforcesLength: true,
    truncatesFractionalText: true,
    keepsColumnName: false,
  },
  windows: { allowsDistinct: true, allowsRankingFrame: false, offsetsNeedOrder: false },
  firstSubscript: 1,
  subscriptOutsideArray: 'null',
  likeEscape: '',
  rowsEquateNulls: false,
  unnamedField: (index) => `EXPR$${index}`,
};
