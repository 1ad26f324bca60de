import { postfix } from '../../../src/target/native.js';
import type { Target } from '../../../src/target/target.js';
import { arrowLambda } from '../../common/lambdas.js';
import { EXTREMES_SKIP_NULLS, STANDARD_LOGIC } from '../../common/standard.js';
import { infix } from '../../common/trees.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { COLLECTIONS, unnest } from './collections.js';
import { literal, quoteText } from './literals.js';
import { names } from './names.js';
import { NUMBERS } from './numbers.js';
import { PASSES } from './passes/index.js';
import { nativeTimeWindow } from './passes/time-windows.js';
import { profile } from './profile.js';
import { sparkStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';
import { typeName } from './types.js';

/** Apache Spark 4.1 and later. */
export const spark: Target = {
  name: 'spark',
  title: 'Spark',
  profile,
  notices: ['Run this in ANSI mode, in a session whose time zone is UTC.'],
  features: {
    tumble: 'rewritten',
    hop: 'rewritten',
    cumulate: 'rewritten',
    session: 'rewritten',
    qualify: 'rewritten',
    ignoreNulls: 'native',
    distinctOverWindow: 'rewritten',
    percentileOverWindow: 'native',
    minByOverWindow: 'native',
    modeOverWindow: 'native',
    emptyFrame: 'rewritten',
    intervalFrame: 'native',
    monthFrame: 'native',
    decimalFrame: 'native',
    constantWindowKey: 'native',
    nullOrder: 'native',
    percentile: 'native',
    minBy: 'native',
    mode: 'native',
    groupingSets: 'native',
    keyInExpression: 'native',
    fullJoin: 'native',
    unequalFullJoin: 'native',
    qualifiedUsingColumn: 'native',
    intersectAll: 'native',
    nestedSetOperation: 'native',
    filter: 'native',
    structs: 'native',
    lateralAlias: 'native',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'native',
    semiJoin: 'native',
    starExcept: 'native',
    computedColumns: 'rewritten',
    replaceTable: 'rewritten',
    replaceView: 'native',
    keepView: 'native',
    temporaryTable: 'rewritten',
    temporaryView: 'native',
    insertOverwrite: 'native',
  },
  statements: sparkStatements,
  syntax: {
    binding: 'lambda',
    nulls: 'smallest',
    ignoreNulls: 'after',
    windowClause: true,
    starExcept: 'EXCEPT',
    semiJoinPrefix: 'LEFT ',
    usingColumnsFirst: true,
    subqueryNeedsAlias: false,
    groupByAlias: true,
    groupByAll: true,
    groupByOrdinal: true,
    values: 'named',
    paging: 'limitFirst',
    saysDistinct: false,
    nthValueByRow: false,
    deleteAll: 'TRUNCATE TABLE',
    insertOverwrite: 'INSERT OVERWRITE',
    floatLiterals: true,
    comparesDateWithTimestamp: true,
  },
  names,
  typeName,
  literal,
  quoteText,
  cast,
  functions: {
    ...STANDARD_LOGIC,
    notDistinct: infix('<=>'),
    ...EXTREMES_SKIP_NULLS,
    ...NUMBERS,
    ...TEXT,
    ...TIME,
    ...COLLECTIONS,
  },
  aggregates: AGGREGATES,
  field: (struct, name) => postfix`${struct}.${name}`,
  lambda: arrowLambda,
  bucket,
  unnest,
  nativeTimeWindow,
  nativeTimeWindows: ['tumble', 'hop', 'session'],
  passes: PASSES,
};
