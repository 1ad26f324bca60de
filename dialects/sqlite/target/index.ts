import type { Target } from '../../../src/target/target.js';
import { strictExtremes } from '../../common/plain-values.js';
import { STANDARD_LOGIC } from '../../common/standard.js';
import { quoteWith } from '../../common/syntax.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { ARRAYS, unnest } from './collections.js';
import { literal } from './literals.js';
import { names } from './names.js';
import { NUMBERS } from './numbers.js';
import { PASSES } from './passes/index.js';
import { profile } from './profile.js';
import { schemas } from './schemas.js';
import { sqliteStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';
import { typeName } from './types.js';

/** SQLite 3.46 and later, with its math functions. */
export const sqlite: Target = {
  name: 'sqlite',
  title: 'SQLite',
  profile,
  schemas,
  notices: [
    "SQLite must hold dates as 'YYYY-MM-DD' and timestamps as 'YYYY-MM-DD HH:MM:SS[.ffffff]', and its decimals are exact to 15 digits.",
  ],
  features: {
    tumble: 'rewritten',
    hop: 'rewritten',
    cumulate: 'rewritten',
    session: 'rewritten',
    qualify: 'rewritten',
    ignoreNulls: 'rewritten',
    distinctOverWindow: 'rewritten',
    percentileOverWindow: 'rewritten',
    minByOverWindow: 'rewritten',
    modeOverWindow: 'rewritten',
    emptyFrame: 'rewritten',
    intervalFrame: 'rewritten',
    monthFrame: 'rewritten',
    decimalFrame: 'rewritten',
    constantWindowKey: 'native',
    nullOrder: 'native',
    percentile: 'rewritten',
    minBy: 'rewritten',
    mode: 'rewritten',
    groupingSets: 'rewritten',
    keyInExpression: 'native',
    fullJoin: 'native',
    unequalFullJoin: 'native',
    qualifiedUsingColumn: 'native',
    intersectAll: 'rewritten',
    nestedSetOperation: 'rewritten',
    filter: 'native',
    structs: 'rewritten',
    lateralAlias: 'rewritten',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'rewritten',
    semiJoin: 'rewritten',
    starExcept: 'rewritten',
    computedColumns: 'rewritten',
    replaceTable: 'rewritten',
    replaceView: 'rewritten',
    keepView: 'native',
    temporaryTable: 'native',
    temporaryView: 'native',
    insertOverwrite: 'rewritten',
  },
  statements: sqliteStatements,
  syntax: {
    binding: 'subquery',
    inlinesSteps: true,
    nulls: 'smallest',
    ignoreNulls: 'after',
    plainComments: true,
    windowClause: true,
    starExcept: 'EXCEPT',
    semiJoinPrefix: '',
    usingColumnsFirst: false,
    subqueryNeedsAlias: false,
    groupByAlias: true,
    groupByOrdinal: true,
    values: 'numbered',
    paging: 'limitFirst',
    noLimit: '-1',
    saysDistinct: false,
    nthValueByRow: true,
    deleteAll: 'DELETE FROM',
    insertOverwrite: 'INSERT OVERWRITE',
    floatLiterals: true,
    comparesDateWithTimestamp: false,
  },
  names,
  typeName,
  literal,
  quoteText: quoteWith("'"),
  cast,
  functions: {
    ...STANDARD_LOGIC,
    ...strictExtremes('max', 'min'),
    ...NUMBERS,
    ...TEXT,
    ...TIME,
    ...ARRAYS,
  },
  aggregates: AGGREGATES,
  bucket,
  unnest,
  passes: PASSES,
};
