import { duration, integer, text } from '../../../src/ir/build.js';
import type { Expression, Literal } from '../../../src/ir/expression.js';
import { BIGINT, type SqlType } from '../../../src/ir/types.js';
import { fn, list, postfix, spellName, verbatim } from '../../../src/target/native.js';
import type { NameRules, Target } from '../../../src/target/target.js';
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
import { bucketOrigin, truncatedBucket } from '../../common/time.js';
import { AGGREGATES } from './aggregates.js';
import { COLLECTIONS, lambda } from './collections.js';
import { separateEqualIntervals } from './passes/equal-intervals.js';
import { readFiles } from './files.js';
import { cast, NUMBERS } from './numbers.js';
import { review } from './passes/outer-join-subqueries.js';
import { duckdbStatements } from './statements.js';
import { TEXT } from './text.js';
import { TIME } from './time.js';

const names: NameRules = {
  quote: nameQuoter('DuckDB', quoteWith('"')),
  folding: 'none',
  plain: ASCII_NAME,
  reserved: wordSet(`
    all analyse analyze and anti any array as asc asof asymmetric at authorization binary both by
    case cast check collate collation column columns concurrently constraint create cross default
    deferrable desc describe distinct do else end except false fetch for foreign freeze from full
    generated glob grant group having ilike in initially inner intersect into is isnull join lambda
    lateral leading left like limit map natural not notnull null offset on only or order outer
    overlaps pivot pivot_longer pivot_wider placing positional primary qualify references returning
    right select semi show similar some struct summarize symmetric table tablesample then to
    trailing true try_cast union unique unpack unpivot using variadic verbose when where window with
  `),
};

const INTEGER_NAMES = { 8: 'TINYINT', 16: 'SMALLINT', 32: 'INTEGER', 64: 'BIGINT' };

function typeName(type: SqlType): string | undefined {
  switch (type.kind) {
    case 'integer':
      return INTEGER_NAMES[type.bits];
    case 'decimal':
      return `DECIMAL(${type.precision}, ${type.scale})`;
    case 'float':
      return type.bits === 32 ? 'FLOAT' : 'DOUBLE';
    case 'string':
      return 'TEXT';
    case 'binary':
      return 'BLOB';
    case 'array':
      return typeName(type.element)?.concat('[]');
    case 'map': {
      const [key, value] = [typeName(type.key), typeName(type.value)];
      return key && value && `MAP(${key}, ${value})`;
    }
    case 'struct': {
      const types = type.fields.map((field) => typeName(field.type));
      const fields = type.fields.map(
        ({ name }, index) => `${spellName(name, names)} ${types[index]}`,
      );
      return types.includes(undefined) ? undefined : `STRUCT(${fields.join(', ')})`;
    }
    case 'null':
    case 'unknown':
    case 'other':
      return undefined;
    default:
      return type.kind.toUpperCase();
  }
}

/** DuckDB reads the escapes of `E'...'` in a value alone: not in a COMMENT or a struct's key. */
function quoteText(value: string): string {
  if (value.includes('\0')) cannotHold('DuckDB', 'the NUL character here', 'Leave it out.');
  return quoteWith("'")(value);
}

function literal(node: Literal): Expression | undefined {
  // The parser would take a NUL for the end of the statement.
  if (node.type.kind === 'string' && String(node.value).includes('\0')) {
    const pieces = String(node.value)
      .split('\0')
      .flatMap((piece) => [fn('chr', integer(0)), text(piece)]);
    return fn('concat', ...pieces.slice(1));
  }
  if (node.type.kind === 'string' && /[\n\r\t]/.test(String(node.value))) {
    return verbatim(quoteWithEscapeString(String(node.value)));
  }
  return node.type.kind === 'binary'
    ? fn('unhex', text(String(node.value)))
    : postgresStyleLiteral(node);
}

/** `time_bucket` counts from Monday 2000-01-03 unless it is given an origin. */
const DEFAULT_ORIGIN = 946_857_600_000_000n;

function bucket(time: Expression, size: bigint, offset: bigint): Expression {
  const origin = (DEFAULT_ORIGIN - offset) % size === 0n ? [] : [bucketOrigin(size, offset)];
  return truncatedBucket(time, size, offset) ?? fn('time_bucket', duration(size), time, ...origin);
}

/** DuckDB 1.4 and later. */
export const duckdb: Target = {
  name: 'duckdb',
  title: 'DuckDB',
  notices: [],
  features: {
    tumble: 'rewritten',
    hop: 'rewritten',
    cumulate: 'rewritten',
    session: 'rewritten',
    qualify: 'native',
    ignoreNulls: 'native',
    distinctOverWindow: 'native',
    percentileOverWindow: 'native',
    minByOverWindow: 'native',
    modeOverWindow: 'native',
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
    intersectAll: 'native',
    nestedSetOperation: 'native',
    replaceView: 'native',
    keepView: 'native',
    temporaryTable: 'native',
    temporaryView: 'native',
    filter: 'native',
    structs: 'native',
    lateralAlias: 'native',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'rewritten',
    semiJoin: 'native',
    starExcept: 'native',
    computedColumns: 'rewritten',
    replaceTable: 'native',
    insertOverwrite: 'rewritten',
  },
  statements: duckdbStatements,
  syntax: {
    binding: 'lambda',
    inlinesSteps: true,
    nulls: 'last',
    ignoreNulls: 'inside',
    plainComments: true,
    windowClause: true,
    starExcept: 'EXCLUDE',
    semiJoinPrefix: '',
    usingColumnsFirst: false,
    subqueryNeedsAlias: false,
    groupByAlias: true,
    groupByAll: true,
    groupByOrdinal: true,
    values: 'named',
    paging: 'limitFirst',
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
  functions: {
    ...STANDARD_LOGIC,
    ...EXTREMES_SKIP_NULLS,
    ...NUMBERS,
    ...TEXT,
    ...TIME,
    ...COLLECTIONS,
  },
  aggregates: AGGREGATES,
  field: (struct, name) =>
    postfix`${struct.kind === 'column' ? struct : list('(', [struct], ')')}.${name}`,
  lambda,
  bucket,
  review,
  finish: separateEqualIntervals,
  readFiles,
  unnest: (site) => postgresStyleUnnest(site, BIGINT),
};
