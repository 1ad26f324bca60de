import { text } from '../../../src/ir/build.js';
import { timestampText } from '../../../src/ir/calendar.js';
import { decimalText } from '../../../src/ir/decimal.js';
import type { Expression, Literal } from '../../../src/ir/expression.js';
import { DOUBLE, type SqlType } from '../../../src/ir/types.js';
import { castTo, fn, form, postfix, spellName, verbatim } from '../../../src/target/native.js';
import type { NameRules, Target } from '../../../src/target/target.js';
import { ASCII_NAME, wordSet } from '../../common/syntax.js';
import { quoteWithBackslashes } from '../../common/warehouse/scalars.js';
import { AGGREGATES } from './aggregates.js';
import { cast } from './casts.js';
import { COLLECTIONS, enclosed, entryType, unnest } from './collections.js';
import { decimalName, LOGIC, NUMBERS } from './numbers.js';
import { prepare } from './prepare.js';
import { review, withColumnOptions } from './review.js';
import { bigqueryStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';

const names: NameRules = {
  quote: quoteWithBackslashes('`'),
  folding: 'none',
  plain: ASCII_NAME,
  reserved: wordSet(`
    all and any array as asc assert_rows_modified at between by case cast collate contains create
    cross cube current default define desc distinct else end enum escape except exclude exists
    extract false fetch following for from full graph_table group grouping groups hash having if
    ignore in inner intersect interval into is join lateral left like limit lookup merge natural new
    no not null nulls of on or order outer over partition preceding proto qualify range recursive
    respect right rollup rows select set some struct tablesample then to treat true unbounded union
    unnest using when where window with within
  `),
};

const TYPE_NAMES: Partial<Record<SqlType['kind'], string>> = {
  boolean: 'BOOL',
  integer: 'INT64',
  float: 'FLOAT64',
  string: 'STRING',
  binary: 'BYTES',
  date: 'DATE',
  timestamp: 'DATETIME',
};

function typeName(type: SqlType, use: 'cast' | 'column'): string | undefined {
  switch (type.kind) {
    case 'decimal':
      // A cast takes no precision or scale.
      return decimalName(type) + (use === 'column' ? `(${type.precision}, ${type.scale})` : '');
    case 'array': {
      const isNested = type.element.kind === 'array' || type.element.kind === 'map';
      const element = isNested ? undefined : typeName(type.element, use);
      return element && `ARRAY<${element}>`;
    }
    case 'map':
      return typeName({ kind: 'array', element: entryType(type) }, use);
    case 'struct': {
      const types = type.fields.map((field) => typeName(field.type, use));
      const fields = type.fields.map(
        ({ name }, index) => `${spellName(name, names)} ${types[index]}`,
      );
      return types.includes(undefined) ? undefined : `STRUCT<${fields.join(', ')}>`;
    }
    default:
      return TYPE_NAMES[type.kind];
  }
}

function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'binary') return fn('from_hex', text(String(value)));
  if (typeof value === 'number') {
    const written = String(value).replace('Infinity', 'inf');
    if (!Number.isFinite(value)) return castTo(DOUBLE, text(written));
    const spelled = /[.e]/.test(written) ? written : `${written}.0`;
    return verbatim(value < 0 ? `(${spelled})` : spelled);
  }
  if (typeof value !== 'bigint') return undefined;
  if (type.kind === 'timestamp') return form`DATETIME ${text(timestampText(value))}`;
  if (type.kind === 'interval') return verbatim(String(value));
  // A bare number with a point is a float.
  if (type.kind !== 'decimal') return undefined;
  return form`${decimalName(type)} ${text(decimalText(value, type.scale))}`;
}

/** Written from BigQuery's reference, and never executed. */
export const bigquery: Target = {
  name: 'bigquery',
  title: 'BigQuery',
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
  prepare,
  review,
  finish: withColumnOptions,
};
