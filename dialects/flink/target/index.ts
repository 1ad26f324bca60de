import type { Call, Expression } from '../../../src/ir/expression.js';
import { mayBeNull } from '../../../src/ir/properties.js';
import { fn, list, postfix } from '../../../src/target/native.js';
import type { Mapping, Target } from '../../../src/target/target.js';
import { STANDARD_LOGIC } from '../../common/standard.js';
import { named } from '../../common/trees.js';
import { flinkStatements } from './statements.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { COLLECTIONS, unnest } from './collections.js';
import { nativeTimeWindow, review } from './modes.js';
import { NUMBERS } from './numbers.js';
import { PATTERNS } from './patterns.js';
import { prepare } from './prepare.js';
import { literal, names, quoteText, typeName } from './syntax.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';

/** Flink's give NULL if any argument is, so each NULL is first replaced by another argument. */
function skippingNulls(spelling: string): Mapping<Call> {
  return (args, { node }) => {
    const isNullable = node.args.map(mayBeNull);
    const certain = args.find((_, index) => !isNullable[index]);
    const filled = (arg: Expression, index: number): Expression => {
      const others = certain ? [certain] : args.filter((other) => other !== arg);
      return isNullable[index] ? fn('COALESCE', arg, ...others) : arg;
    };
    return fn(spelling, ...args.map(filled));
  };
}

/** Apache Flink 2.1. */
export const flink: Target = {
  name: 'flink',
  title: 'Flink',
  notices: [],
  features: {
    tumble: 'rewritten',
    hop: 'rewritten',
    cumulate: 'rewritten',
    // These three are native in streaming mode. For batch mode, `prepare` rewrites them.
    session: 'native',
    intervalFrame: 'native',
    distinctOverWindow: 'native',
    // Flink has these in part, and `prepare` rewrites the rest.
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
  functions: {
    ...STANDARD_LOGIC,
    coalesce: named('COALESCE'),
    nullIf: named('NULLIF'),
    greatest: skippingNulls('GREATEST'),
    least: skippingNulls('LEAST'),
    strictGreatest: named('GREATEST'),
    strictLeast: named('LEAST'),
    ...NUMBERS,
    ...TEXT,
    ...TIME,
    ...PATTERNS,
    ...COLLECTIONS,
  },
  aggregates: AGGREGATES,
  field: (struct, name) =>
    postfix`${struct.kind === 'cast' ? struct : list('(', [struct], ')')}.${name}`,
  bucket,
  unnest,
  nativeTimeWindow,
  nativeTimeWindows: ['tumble', 'hop', 'cumulate', 'session'],
  prepare,
  review,
};
