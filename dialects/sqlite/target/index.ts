import { integer, text } from '../../../src/ir/build.js';
import { dateText, timestampText } from '../../../src/ir/calendar.js';
import type { Expression, Literal } from '../../../src/ir/expression.js';
import type { Query } from '../../../src/ir/query.js';
import type { SqlType } from '../../../src/ir/types.js';
import type { RewriteContext } from '../../../src/target/context.js';
import { fn, native, op, verbatim } from '../../../src/target/native.js';
import type { Target } from '../../../src/target/target.js';
import {
  reviewPlainValues,
  strictExtremes,
  withBracketedDefaults,
} from '../../common/plain-values.js';
import { STANDARD_LOGIC } from '../../common/standard.js';
import { centreStatistics } from '../../common/statistics.js';
import { ASCII_NAME, nameQuoter, quoteWith, wordSet } from '../../common/syntax.js';
import { AGGREGATES } from './aggregates.js';
import { ARRAYS, unnest } from './collections.js';
import { cast } from './casts.js';
import { withDistinctCteNames } from './passes/cte-names.js';
import { withoutLateral } from './passes/lateral-subqueries.js';
import { NUMBERS } from './numbers.js';
import { unifySpellings } from './passes/timestamp-spellings.js';
import { sqliteStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';

function typeName(type: SqlType, use: 'cast' | 'column'): string | undefined {
  switch (type.kind) {
    case 'boolean':
    case 'integer':
      return 'INTEGER';
    case 'interval':
      return use === 'cast' ? 'INTEGER' : undefined;
    case 'decimal':
      return use === 'cast' ? 'NUMERIC' : `DECIMAL(${type.precision}, ${type.scale})`;
    case 'float':
      return 'REAL';
    case 'string':
    case 'date':
    case 'timestamp':
      return 'TEXT';
    case 'binary':
      return 'BLOB';
    case 'array':
      return typeName(type.element, use) && 'TEXT';
    default:
      return undefined;
  }
}

function literal({ type, value }: Literal): Expression | undefined {
  if (typeof value === 'number') {
    const size = Math.abs(value);
    const digits = size === Infinity ? '9e999' : String(size).replace(/^\d+$/, '$&.0');
    return value < 0 ? native('sign', ['-', ''], [verbatim(digits)]) : verbatim(digits);
  }
  // SQLite stops reading a statement at a NUL.
  if (type.kind === 'string' && typeof value === 'string' && value.includes('\0')) {
    const pieces = value.split('\0').flatMap((piece) => [fn('char', integer(0)), text(piece)]);
    return op('||', ...pieces.slice(1));
  }
  if (typeof value !== 'bigint') return undefined;
  if (type.kind === 'date') return text(dateText(Number(value)));
  if (type.kind === 'timestamp') return text(timestampText(value));
  return type.kind === 'interval' ? integer(value) : undefined;
}

function prepare(given: Query, context: RewriteContext): Query {
  const query = withoutLateral(withDistinctCteNames(given, context), context);
  return unifySpellings(centreStatistics(query, () => true, context));
}

/** SQLite 3.46 and later, with its math functions. */
export const sqlite: Target = {
  name: 'sqlite',
  title: 'SQLite',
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
  names: {
    quote: nameQuoter('SQLite', quoteWith('"'), /\0/),
    folding: 'none',
    plain: ASCII_NAME,
    reserved: wordSet(`
      add all alter and as autoincrement between case cast check collate commit constraint create
      cross current_date current_time current_timestamp default deferrable delete distinct drop else end
      escape except exists false filter foreign from full glob group groups having if in index
      indexed inner insert intersect into is isnull join left like limit match natural not nothing
      notnull null on or order outer over partition primary raise range recursive references regexp
      returning right rows select set table then to transaction true unbounded union unique update
      using values when where window with current
    `),
  },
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
  prepare,
  review: reviewPlainValues,
  finish: withBracketedDefaults,
};
