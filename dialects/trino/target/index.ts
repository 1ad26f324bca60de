import type { Target } from '../../../src/target/target.js';
import { arrowLambda } from '../../common/lambdas.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { COLLECTIONS, field } from './collections.js';
import { literal, quoteText } from './literals.js';
import { LOGIC } from './logic.js';
import { names } from './names.js';
import { NUMBERS } from './numbers.js';
import { PASSES } from './passes/index.js';
import { profile } from './profile.js';
import { schemas } from './schemas.js';
import { unnest } from './sequences.js';
import { trinoStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';
import { typeName } from './types.js';

/** Trino 434. */
export const trino: Target = {
  name: 'trino',
  title: 'Trino',
  profile,
  schemas,
  notices: [],
  features: {
    tumble: 'rewritten',
    hop: 'rewritten',
    cumulate: 'rewritten',
    session: 'rewritten',
    qualify: 'rewritten',
    ignoreNulls: 'native',
    distinctOverWindow: 'rewritten',
    percentileOverWindow: 'rewritten',
    minByOverWindow: 'native',
    modeOverWindow: 'rewritten',
    emptyFrame: 'rewritten',
    intervalFrame: 'native',
    monthFrame: 'native',
    decimalFrame: 'native',
    constantWindowKey: 'native',
    nullOrder: 'native',
    percentile: 'rewritten',
    minBy: 'native',
    mode: 'rewritten',
    groupingSets: 'native',
    keyInExpression: 'native',
    fullJoin: 'native',
    unequalFullJoin: 'native',
    qualifiedUsingColumn: 'rewritten',
    intersectAll: 'native',
    nestedSetOperation: 'native',
    filter: 'native',
    structs: 'native',
    lateralAlias: 'rewritten',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'rewritten',
    semiJoin: 'rewritten',
    starExcept: 'rewritten',
    computedColumns: 'rewritten',
    replaceTable: 'rewritten',
    replaceView: 'native',
    keepView: { refused: 'Use CREATE OR REPLACE VIEW.' },
    temporaryTable: 'rewritten',
    temporaryView: 'rewritten',
    insertOverwrite: 'rewritten',
  },
  statements: trinoStatements,
  syntax: {
    binding: 'lambda',
    nulls: 'last',
    ignoreNulls: 'after',
    plainComments: true,
    windowClause: true,
    starExcept: 'EXCEPT',
    semiJoinPrefix: '',
    usingColumnsFirst: true,
    subqueryNeedsAlias: false,
    groupByAlias: false,
    groupByOrdinal: true,
    values: 'named',
    paging: 'offsetFirst',
    saysDistinct: false,
    nthValueByRow: true,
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
  functions: { ...LOGIC, ...NUMBERS, ...TEXT, ...TIME, ...COLLECTIONS },
  aggregates: AGGREGATES,
  field,
  lambda: arrowLambda,
  bucket,
  unnest,
  passes: PASSES,
};
