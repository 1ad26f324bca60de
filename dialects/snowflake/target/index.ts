import { text } from '../../../src/ir/build.js';
import { timestampText } from '../../../src/ir/calendar.js';
import type { Expression, Literal } from '../../../src/ir/expression.js';
import { DOUBLE, type SqlType } from '../../../src/ir/types.js';
import { castTo, fn, verbatim } from '../../../src/target/native.js';
import type { NameRules, Target } from '../../../src/target/target.js';
import { ASCII_NAME, nameQuoter, quoteWith, wordSet } from '../../common/syntax.js';
import { refuseIntervals } from '../../common/warehouse/null-elements.js';
import { quoteWithBackslashes } from '../../common/warehouse/scalars.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { COLLECTIONS } from './collections.js';
import { flatten } from './flatten.js';
import { LOGIC, NUMBERS } from './numbers.js';
import { prepare } from './prepare.js';
import { snowflakeStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';

const names: NameRules = {
  quote: nameQuoter('Snowflake', quoteWith('"'), /\0/),
  folding: 'upper',
  plain: ASCII_NAME,
  reserved: wordSet(`
    all alter and any as asof between by case cast check column connect constraint create cross
    current current_date current_time current_timestamp current_user delete distinct drop else
    except exists false following for from full grant group having ilike in increment inner insert
    intersect into is join lateral left like localtime localtimestamp match_condition minus natural
    not null of on or order qualify regexp revoke right rlike row rows sample select set some start
    table tablesample then to trigger true try_cast union unique update using values when whenever
    where window with end limit offset top
  `),
};

const TYPE_NAMES: Partial<Record<SqlType['kind'], string>> = {
  boolean: 'BOOLEAN',
  float: 'DOUBLE',
  string: 'VARCHAR',
  binary: 'BINARY',
  date: 'DATE',
  array: 'ARRAY',
  map: 'OBJECT',
  struct: 'OBJECT',
};

function typeName(type: SqlType, use: 'cast' | 'column'): string | undefined {
  switch (type.kind) {
    case 'integer':
      return type.bits === 64 ? 'BIGINT' : 'INT';
    case 'decimal':
      return type.scale > 37 ? undefined : `NUMBER(${type.precision}, ${type.scale})`;
    case 'timestamp':
      return use === 'column' ? `TIMESTAMP_NTZ(${type.precision})` : 'TIMESTAMP_NTZ';
    case 'other':
      return type.name.toUpperCase() === 'VARIANT' ? 'VARIANT' : undefined;
    default:
      return TYPE_NAMES[type.kind];
  }
}

function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'binary') return fn('to_binary', text(String(value)), text('HEX'));
  if (typeof value === 'number') {
    const written = String(value).replace('Infinity', 'inf');
    return /^[-\d.]+$/.test(written) ? verbatim(written) : castTo(DOUBLE, text(written));
  }
  if (typeof value !== 'bigint') return undefined;
  // What the word TIMESTAMP means is a session parameter.
  if (type.kind === 'timestamp') return castTo(type, text(timestampText(value)));
  return type.kind === 'interval' ? verbatim(String(value)) : undefined;
}

/** Written from Snowflake's reference, and never executed. */
export const snowflake: Target = {
  name: 'snowflake',
  title: 'Snowflake',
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
  prepare,
  review: refuseIntervals,
};
