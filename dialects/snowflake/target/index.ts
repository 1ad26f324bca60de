import type { Target } from '../../../src/target/target.js';
import { quoteWithBackslashes } from '../../common/warehouse/scalars.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { COLLECTIONS } from './collections.js';
import { flatten } from './flatten.js';
import { literal } from './literals.js';
import { names } from './names.js';
import { LOGIC, NUMBERS } from './numbers.js';
import { PASSES } from './passes/index.js';
import { profile } from './profile.js';
import { schemas } from './schemas.js';
import { snowflakeStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';
import { typeName } from './types.js';

/** Written from Snowflake's reference, and never executed. */
export const snowflake: Target = {
  name: 'snowflake',
  title: 'Snowflake',
  profile,
  schemas,
  notices: [],
  features: {
    tumble: 'rewritten',
    hop: 'rewritten',
    cumulate: 'rewritten',
    session: 'rewritten',
    qualify: 'native',
    ignoreNulls: 'native',
    distinctOverWindow: 'rewritten',
    percentileOverWindow: 'native',
    minByOverWindow: 'rewritten',
    modeOverWindow: 'rewritten',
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
    intersectAll: 'rewritten',
    nestedSetOperation: 'native',
    filter: 'rewritten',
    structs: 'native',
    lateralAlias: 'native',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'rewritten',
    semiJoin: 'rewritten',
    starExcept: 'native',
    computedColumns: 'rewritten',
    replaceTable: 'native',
    replaceView: 'native',
    keepView: 'native',
    temporaryTable: 'native',
    temporaryView: 'native',
    insertOverwrite: 'native',
  },
  statements: snowflakeStatements,
  syntax: {
    nulls: 'largest',
    ignoreNulls: 'after',
    windowClause: false,
    starExcept: 'EXCLUDE',
    semiJoinPrefix: '',
    usingColumnsFirst: true,
    subqueryNeedsAlias: false,
    groupByAlias: true,
    groupByAll: true,
    groupByOrdinal: true,
    values: 'named',
    paging: 'limitFirst',
    noLimit: 'NULL',
    saysDistinct: false,
    nthValueByRow: false,
    deleteAll: 'TRUNCATE TABLE',
    insertOverwrite: 'INSERT OVERWRITE INTO',
    floatLiterals: false,
    comparesDateWithTimestamp: true,
  },
  names,
  typeName,
  literal,
  quoteText: quoteWithBackslashes("'"),
  cast,
  functions: { ...LOGIC, ...NUMBERS, ...TEXT, ...TIME, ...COLLECTIONS },
  aggregates: AGGREGATES,
  bucket,
  unnest: flatten,
  passes: PASSES,
};
