import type { Target } from '../../../src/target/target.js';
import { strictExtremes } from '../../common/plain-values.js';
import { STANDARD_LOGIC } from '../../common/standard.js';
import { infix } from '../../common/trees.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { ARRAYS, unnest } from './collections.js';
import { literal, quoteText } from './literals.js';
import { names } from './names.js';
import { NUMBERS } from './numbers.js';
import { PASSES } from './passes/index.js';
import { profile } from './profile.js';
import { schemas } from './schemas.js';
import { mysqlStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';
import { BINARY_COLLATION, typeName } from './types.js';

/** MySQL 8.4, in its default SQL mode. */
export const mysql: Target = {
  name: 'mysql',
  title: 'MySQL',
  profile,
  schemas,
  notices: [
    `The source compares text by code point, and MySQL by default ignores case and accents. Use --collation unless the tables have the collation ${BINARY_COLLATION}.`,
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
    intervalFrame: 'native',
    monthFrame: 'native',
    decimalFrame: 'native',
    constantWindowKey: 'rewritten',
    nullOrder: 'rewritten',
    percentile: 'rewritten',
    minBy: 'rewritten',
    mode: 'rewritten',
    groupingSets: 'rewritten',
    keyInExpression: 'rewritten',
    fullJoin: 'rewritten',
    unequalFullJoin: 'rewritten',
    qualifiedUsingColumn: 'native',
    intersectAll: 'native',
    nestedSetOperation: 'native',
    filter: 'rewritten',
    structs: 'rewritten',
    lateralAlias: 'rewritten',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'rewritten',
    semiJoin: 'rewritten',
    starExcept: 'rewritten',
    computedColumns: 'rewritten',
    replaceTable: 'rewritten',
    replaceView: 'native',
    keepView: { refused: 'Use CREATE OR REPLACE VIEW.' },
    // A query cannot read a temporary table twice, which rewrites may need to.
    temporaryTable: 'rewritten',
    temporaryView: 'rewritten',
    insertOverwrite: 'rewritten',
  },
  statements: mysqlStatements,
  syntax: {
    binding: 'subquery',
    inlinesSteps: true,
    nulls: 'smallest',
    ignoreNulls: 'after',
    windowClause: true,
    starExcept: 'EXCEPT',
    semiJoinPrefix: '',
    usingColumnsFirst: true,
    subqueryNeedsAlias: true,
    groupByAlias: true,
    groupByOrdinal: true,
    values: 'rows',
    paging: 'limitFirst',
    noLimit: '18446744073709551615',
    saysDistinct: false,
    nthValueByRow: false,
    deleteAll: 'DELETE FROM',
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
    ...strictExtremes('greatest', 'least'),
    ...NUMBERS,
    ...TEXT,
    ...TIME,
    ...ARRAYS,
  },
  aggregates: AGGREGATES,
  bucket,
  unnest,
  collation: { name: BINARY_COLLATION, affects: 'equality' },
  passes: PASSES,
};
