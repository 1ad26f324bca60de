import { postfix } from '../../../src/target/native.js';
import type { Target } from '../../../src/target/target.js';
import { quoteWithBackslashes } from '../../common/warehouse/scalars.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { COLLECTIONS, enclosed, unnest } from './collections.js';
import { literal } from './literals.js';
import { names } from './names.js';
import { LOGIC, NUMBERS } from './numbers.js';
import { PASSES } from './passes/index.js';
import { profile } from './profile.js';
import { schemas } from './schemas.js';
import { bigqueryStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';
import { typeName } from './types.js';

/** Written from BigQuery's reference, and never executed. */
export const bigquery: Target = {
  name: 'bigquery',
  title: 'BigQuery',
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
    intervalFrame: 'rewritten',
    monthFrame: 'rewritten',
    decimalFrame: 'rewritten',
    constantWindowKey: 'native',
    nullOrder: 'native',
    percentile: 'rewritten',
    minBy: 'native',
    mode: 'rewritten',
    groupingSets: 'native',
    keyInExpression: 'rewritten',
    fullJoin: 'native',
    unequalFullJoin: 'rewritten',
    qualifiedUsingColumn: 'native',
    intersectAll: 'rewritten',
    nestedSetOperation: 'native',
    filter: 'rewritten',
    structs: 'native',
    lateralAlias: 'rewritten',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'rewritten',
    semiJoin: 'rewritten',
    starExcept: 'native',
    computedColumns: 'rewritten',
    replaceTable: 'native',
    replaceView: 'native',
    keepView: 'native',
    temporaryTable: 'native',
    temporaryView: 'rewritten',
    insertOverwrite: 'rewritten',
  },
  statements: bigqueryStatements,
  syntax: {
    binding: 'with',
    nulls: 'smallest',
    ignoreNulls: 'inside',
    windowClause: false,
    starExcept: 'EXCEPT',
    semiJoinPrefix: '',
    usingColumnsFirst: true,
    subqueryNeedsAlias: false,
    groupByAlias: true,
    groupByAll: true,
    groupByOrdinal: true,
    values: 'selects',
    paging: 'limitFirst',
    noLimit: '1000000000000000000',
    saysDistinct: true,
    nthValueByRow: false,
    deleteAll: 'TRUNCATE TABLE',
    insertOverwrite: 'INSERT OVERWRITE',
    floatLiterals: true,
    comparesDateWithTimestamp: true,
  },
  names,
  typeName,
  literal,
  quoteText: quoteWithBackslashes("'"),
  cast,
  functions: { ...LOGIC, ...NUMBERS, ...TEXT, ...TIME, ...COLLECTIONS },
  aggregates: AGGREGATES,
  field: (struct, name) => postfix`${enclosed(struct)}.${name}`,
  bucket,
  unnest,
  passes: PASSES,
};
