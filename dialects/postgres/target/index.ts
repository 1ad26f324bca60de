import { duration } from '../../../src/ir/build.js';
import { fn, list, postfix } from '../../../src/target/native.js';
import type { Target } from '../../../src/target/target.js';
import { postgresStyleUnnest } from '../../common/series.js';
import { EXTREMES_SKIP_NULLS, STANDARD_LOGIC } from '../../common/standard.js';
import { bucketOrigin } from '../../common/time.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { ARRAYS } from './collections.js';
import { literal, quoteText } from './literals.js';
import { names } from './names.js';
import { NUMBERS } from './numbers.js';
import { PASSES } from './passes/index.js';
import { profile } from './profile.js';
import { schemas } from './schemas.js';
import { postgresStatements } from './statements.js';
import { TEXT } from './text.js';
import { TIME } from './time.js';
import { typeName } from './types.js';

/** PostgreSQL 16 and later. */
export const postgres: Target = {
  name: 'postgres',
  title: 'PostgreSQL',
  profile,
  schemas,
  notices: [
    'The source sorts text by code point, and PostgreSQL usually by locale. Use --collation unless the database has the C collation.',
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
    constantWindowKey: 'native',
    nullOrder: 'native',
    percentile: 'native',
    minBy: 'native',
    mode: 'native',
    groupingSets: 'native',
    keyInExpression: 'native',
    fullJoin: 'native',
    unequalFullJoin: 'rewritten',
    qualifiedUsingColumn: 'native',
    intersectAll: 'native',
    nestedSetOperation: 'native',
    replaceView: 'native',
    keepView: { refused: 'Use CREATE OR REPLACE VIEW.' },
    temporaryTable: 'native',
    temporaryView: 'native',
    filter: 'native',
    structs: 'rewritten',
    lateralAlias: 'rewritten',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'rewritten',
    semiJoin: 'rewritten',
    starExcept: 'rewritten',
    computedColumns: 'rewritten',
    replaceTable: 'rewritten',
    insertOverwrite: 'rewritten',
  },
  statements: postgresStatements,
  syntax: {
    binding: 'subquery',
    inlinesSteps: true,
    nulls: 'largest',
    ignoreNulls: 'after',
    plainComments: true,
    windowClause: true,
    starExcept: 'EXCEPT',
    semiJoinPrefix: '',
    usingColumnsFirst: true,
    subqueryNeedsAlias: true,
    groupByAlias: true,
    groupByOrdinal: true,
    values: 'named',
    paging: 'limitFirst',
    saysDistinct: false,
    nthValueByRow: true,
    maxRejectsSomeTypes: true,
    maxTakesArrays: true,
    deleteAll: 'DELETE FROM',
    insertOverwrite: 'INSERT OVERWRITE',
    floatLiterals: false,
    comparesDateWithTimestamp: true,
  },
  names,
  collation: { name: '"C"', affects: 'order' },
  typeName,
  literal,
  quoteText,
  cast,
  functions: { ...STANDARD_LOGIC, ...EXTREMES_SKIP_NULLS, ...NUMBERS, ...TEXT, ...TIME, ...ARRAYS },
  aggregates: AGGREGATES,
  field: (struct, name) => postfix`${list('(', [struct], ')')}.${name}`,
  // date_trunc could say some of these, but takes a quarter longer.
  bucket: (time, size, offset) => fn('date_bin', duration(size), time, bucketOrigin(size, offset)),
  unnest: postgresStyleUnnest,
  passes: PASSES,
};
