import { list, postfix } from '../../../src/target/native.js';
import type { Target } from '../../../src/target/target.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { COLLECTIONS, unnest } from './collections.js';
import { literal, quoteText } from './literals.js';
import { LOGIC } from './logic.js';
import { names } from './names.js';
import { NUMBERS } from './numbers.js';
import { PASSES } from './passes/index.js';
import { nativeTimeWindow } from './passes/time-windows.js';
import { PATTERNS } from './patterns.js';
import { profile } from './profile.js';
import { flinkStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';
import { typeName } from './types.js';

/** Apache Flink 2.1. */
export const flink: Target = {
  name: 'flink',
  title: 'Flink',
  profile,
  notices: [],
  features: {
    tumble: 'rewritten',
    hop: 'rewritten',
    cumulate: 'rewritten',
    // These three are native in streaming mode. For batch mode, a pass rewrites them.
    session: 'native',
    intervalFrame: 'native',
    distinctOverWindow: 'native',
    // Flink has these in part, and passes rewrite the rest.
    ignoreNulls: 'native',
    percentile: 'native',
    percentileOverWindow: 'native',
    filter: 'native',
    structs: 'native',
    // The planner finds a top-N by the shape of a subquery with a filter around it.
    qualify: 'rewritten',
    minByOverWindow: 'rewritten',
    modeOverWindow: 'rewritten',
    emptyFrame: 'rewritten',
    monthFrame: 'rewritten',
    decimalFrame: 'native',
    constantWindowKey: 'rewritten',
    nullOrder: 'native',
    minBy: 'rewritten',
    mode: 'rewritten',
    groupingSets: 'native',
    keyInExpression: 'native',
    fullJoin: 'native',
    unequalFullJoin: 'native',
    qualifiedUsingColumn: 'native',
    intersectAll: 'native',
    nestedSetOperation: 'native',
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
    insertOverwrite: 'native',
  },
  statements: flinkStatements,
  syntax: {
    nulls: 'smallest',
    ignoreNulls: 'after',
    windowClause: true,
    starExcept: 'EXCEPT',
    semiJoinPrefix: '',
    usingColumnsFirst: false,
    subqueryNeedsAlias: false,
    groupByAlias: false,
    groupByOrdinal: false,
    values: 'named',
    paging: 'limitFirst',
    noLimit: '2147483647',
    saysDistinct: false,
    nthValueByRow: false,
    deleteAll: 'TRUNCATE TABLE',
    insertOverwrite: 'INSERT OVERWRITE',
    floatLiterals: true,
    comparesDateWithTimestamp: false,
  },
  names,
  typeName,
  literal,
  quoteText,
  cast,
  functions: { ...LOGIC, ...NUMBERS, ...TEXT, ...TIME, ...PATTERNS, ...COLLECTIONS },
  aggregates: AGGREGATES,
  field: (struct, name) =>
    postfix`${struct.kind === 'cast' ? struct : list('(', [struct], ')')}.${name}`,
  bucket,
  unnest,
  nativeTimeWindow,
  nativeTimeWindows: ['tumble', 'hop', 'cumulate', 'session'],
  passes: PASSES,
};
