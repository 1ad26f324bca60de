import { duration, text } from '../../../src/ir/build.js';
import type { Expression, Literal } from '../../../src/ir/expression.js';
import type { SqlType } from '../../../src/ir/types.js';
import { fn, list, postfix } from '../../../src/target/native.js';
import type { Target } from '../../../src/target/target.js';
import { postgresStyleUnnest } from '../../common/series.js';
import { EXTREMES_SKIP_NULLS, STANDARD_LOGIC } from '../../common/standard.js';
import {
  ASCII_NAME,
  postgresStyleLiteral,
  cannotHold,
  nameQuoter,
  quoteWith,
  quoteWithEscapeString,
  wordSet,
} from '../../common/syntax.js';
import { bucketOrigin } from '../../common/time.js';
import { AGGREGATES } from './aggregates.js';
import { ARRAYS } from './collections.js';
import { cast, NUMBERS } from './numbers.js';
import { review } from './passes/long-names.js';
import { postgresStatements } from './statements.js';
import { TEXT } from './text.js';
import { TIME } from './time.js';

const INTEGER_NAMES = { 8: 'SMALLINT', 16: 'SMALLINT', 32: 'INTEGER', 64: 'BIGINT' };

function typeName(type: SqlType): string | undefined {
  switch (type.kind) {
    case 'integer':
      return INTEGER_NAMES[type.bits];
    case 'decimal':
      return `NUMERIC(${type.precision}, ${type.scale})`;
    case 'float':
      return type.bits === 32 ? 'REAL' : 'DOUBLE PRECISION';
    case 'string':
      return 'TEXT';
    case 'binary':
      return 'BYTEA';
    case 'array':
      return type.element.kind === 'array' ? undefined : typeName(type.element)?.concat('[]');
    case 'boolean':
    case 'date':
    case 'timestamp':
    case 'interval':
      return type.kind.toUpperCase();
    default:
      return undefined;
  }
}

function literal(node: Literal): Expression | undefined {
  if (node.type.kind !== 'binary') return postgresStyleLiteral(node);
  return fn('decode', text(String(node.value)), text('hex'));
}

/** PostgreSQL 16 and later. */
function quoteText(value: string): string {
  if (value.includes('\0')) {
    cannotHold(
      'PostgreSQL',
      'text that holds the NUL character',
      'Use another character, or binary.',
    );
  }
  return quoteWithEscapeString(value);
}

export const postgres: Target = {
  name: 'postgres',
  title: 'PostgreSQL',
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
  names: {
    quote: nameQuoter('PostgreSQL', quoteWith('"')),
    folding: 'lower',
    plain: ASCII_NAME,
    reserved: wordSet(`
      all analyse analyze and any array as asc asymmetric authorization binary both case cast check
      collate collation column concurrently constraint create cross current_catalog current_date
      current_role current_schema current_time current_timestamp current_user default deferrable
      desc distinct do else end except false fetch for foreign freeze from full grant group having
      ilike in initially inner intersect into is isnull join lateral leading left like limit
      localtime localtimestamp natural not notnull null offset on only or order outer overlaps
      placing primary references returning right select session_user similar some symmetric
      system_user table tablesample then to trailing true union unique user using variadic verbose
      when where window with
    `),
  },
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
  review,
};
