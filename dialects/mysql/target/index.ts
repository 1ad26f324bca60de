import { integer } from '../../../src/ir/build.js';
import type { Query } from '../../../src/ir/query.js';
import type { Statement } from '../../../src/ir/statement.js';
import { queryOf, walk } from '../../../src/ir/traverse.js';
import type { RewriteContext } from '../../../src/target/context.js';
import type { Site, Target } from '../../../src/target/target.js';
import { reviewPlainValues, strictExtremes } from '../../common/plain-values.js';
import { STANDARD_LOGIC } from '../../common/standard.js';
import { centreStatistics } from '../../common/statistics.js';
import { infix } from '../../common/trees.js';
import { AGGREGATES, lacksStatistic } from './aggregates.js';
import { ARRAYS, unnest } from './collections.js';
import { cast } from './casts.js';
import { adaptClauses } from './clauses.js';
import { finish } from './finish.js';
import { withCharacterSets, withLiteralsCollated } from './collation.js';
import { quoteName, reviewNames } from './names.js';
import { NUMBERS } from './numbers.js';
import { RESERVED } from './reserved.js';
import { mysqlStatements } from './statements.js';
import { TEXT } from './text.js';
import { bucket, TIME } from './time.js';
import { BINARY_COLLATION, typeName } from './types.js';

const ESCAPES = new Map([
  ['\\', '\\\\'],
  ["'", "''"],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
  ['\0', '\\0'],
  ['\x1a', '\\Z'],
]);

function quoteText(value: string): string {
  return `'${[...value].map((character) => ESCAPES.get(character) ?? character).join('')}'`;
}

function prepare(given: Query, context: RewriteContext): Query {
  const query = context.options.collation ? withCharacterSets(given) : withLiteralsCollated(given);
  return adaptClauses(centreStatistics(query, lacksStatistic, context));
}

function review(statement: Statement, site: Site<Statement>): void {
  reviewPlainValues(statement, site);
  reviewNames(statement, site);
  const query = queryOf(statement);
  if (query === undefined) return;
  walk(query, (node) => {
    const isInfinite =
      node.kind === 'literal' && (node.value === Infinity || node.value === -Infinity);
    if (isInfinite)
      site.refuse('an infinite float', 'Use the largest double, 1.7976931348623157e308.');
    return true;
  });
}

/** MySQL 8.4, in its default SQL mode. */
export const mysql: Target = {
  name: 'mysql',
  title: 'MySQL',
  notices: [
    `The source compares text by code point, and MySQL by default ignores case and accents. Use --collation unless the tables have the collation ${BINARY_COLLATION}.`,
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
    constantWindowKey: 'rewritten',
    nullOrder: 'rewritten',
    percentile: 'rewritten',
    minBy: 'rewritten',
    mode: 'rewritten',
    groupingSets: 'rewritten',
    keyInExpression: 'rewritten',
    fullJoin: 'rewritten',
    unequalFullJoin: 'rewritten',
    qualifiedUsingColumn: 'native',
    intersectAll: 'native',
    nestedSetOperation: 'native',
    filter: 'rewritten',
    structs: 'rewritten',
    lateralAlias: 'rewritten',
    stackedAlias: 'rewritten',
    aliasInOrderExpression: 'rewritten',
    semiJoin: 'rewritten',
    starExcept: 'rewritten',
    computedColumns: 'rewritten',
    replaceTable: 'rewritten',
    replaceView: 'native',
    keepView: { refused: 'Use CREATE OR REPLACE VIEW.' },
    // A query cannot read a temporary table twice, which rewrites may need to.
    temporaryTable: 'rewritten',
    temporaryView: 'rewritten',
    insertOverwrite: 'rewritten',
  },
  statements: mysqlStatements,
  syntax: {
    binding: 'subquery',
    inlinesSteps: true,
    nulls: 'smallest',
    ignoreNulls: 'after',
    windowClause: true,
    starExcept: 'EXCEPT',
    semiJoinPrefix: '',
    usingColumnsFirst: true,
    subqueryNeedsAlias: true,
    groupByAlias: true,
    groupByOrdinal: true,
    values: 'rows',
    paging: 'limitFirst',
    noLimit: '18446744073709551615',
    saysDistinct: false,
    nthValueByRow: false,
    deleteAll: 'DELETE FROM',
    insertOverwrite: 'INSERT OVERWRITE',
    floatLiterals: true,
    comparesDateWithTimestamp: true,
  },
  // A name that starts with an underscore may be read as a character set.
  names: { quote: quoteName, folding: 'none', plain: /^[A-Za-z]\w*$/, reserved: RESERVED },
  typeName,
  literal: ({ type, value }) =>
    type.kind === 'interval' && typeof value === 'bigint' ? integer(value) : undefined,
  quoteText,
  cast,
  functions: {
    ...STANDARD_LOGIC,
    notDistinct: infix('<=>'),
    ...strictExtremes('greatest', 'least'),
    ...NUMBERS,
    ...TEXT,
    ...TIME,
    ...ARRAYS,
  },
  aggregates: AGGREGATES,
  bucket,
  unnest,
  collation: { name: BINARY_COLLATION, affects: 'equality' },
  prepare,
  review,
  finish,
};
