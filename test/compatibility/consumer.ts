// A program that was written against release 0.1.0, and uses every export, option and field of a
// result. It must go on compiling and running as it is: add to it, and never change or take from it.
import * as transom from 'transom-sql';
import { check, col, explain, lit, run, table, translate, verify } from 'transom-sql';
import { OptionError, Window, WindowError } from 'transom-sql';
import type { BuiltSql, CheckOptions, CheckResult, Column, ColumnLike } from 'transom-sql';
import type { Diagnostic, DialectDescription, ExplainOptions, Explanation } from 'transom-sql';
import type { Finding, NullOptions, Operand, Query, RunOptions, RunOutcome } from 'transom-sql';
import type { ToSqlOptions, TranslateOptions, Translation, Verification } from 'transom-sql';
import type { VerifyOptions, WindowSpec } from 'transom-sql';

// What the results hold. A field that is lost, or gains another type, no longer fits these.

type Range = { line: number; column: number; endLine: number; endColumn: number };
type Grade = 'exact' | 'assumed' | 'refused';
type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
type Texts = readonly string[];
/** Unlike `?`, this needs the field to be declared. */
type Maybe<T> = T | undefined;
/** Makes each optional field a required one that may be undefined. */
type Read<T> = T extends readonly (infer Item)[]
  ? T extends Json[]
    ? T
    : readonly Read<Item>[]
  : T extends object
    ? { [Key in keyof T & string]: Read<T[Key]> }
    : T;
type Fits<Actual extends Expected, Expected> = Actual;

type Message = {
  code: string;
  severity: 'error' | 'warning' | 'note';
  message: string;
  help: Maybe<string>;
};
type Fault = Message & { undeclared: Maybe<Texts> };
type Faults = readonly (Fault & Range)[];
type Change = { title: string; edits: readonly (Range & { text: string })[] };
type Found = Message &
  Range & {
    rule: string;
    targets: Maybe<Texts>;
    fix: Maybe<Change>;
    suggestion: Maybe<Change>;
    fingerprint: string;
  };
type Over = {
  kind: 'over';
  orderBy: readonly {
    expression: string;
    direction: 'ascending' | 'descending';
    nulls: 'first' | 'last';
  }[];
  frame: Maybe<{ unit: 'rows' | 'range'; start: string; end: string; isDefault: boolean }>;
  ignoreNulls: boolean;
};
type TimeWindow = Record<'size' | 'slide' | 'step' | 'offset' | 'gap', Maybe<string>> & {
  kind: 'tumble' | 'hop' | 'cumulate' | 'session';
  time: string;
  boundaries: readonly { start: string; end: string }[];
  windowsPerRow: { least: number; most: number };
};
type Explained = Range & {
  windows: readonly (Range & { text: string; summary: Texts; partitionBy: Texts } & (
      Over | TimeWindow
    ))[];
  rewrites: readonly (Range & { feature: string; summary: string })[];
};
type Shown = {
  columns: readonly { name: string; type: string }[];
  rows: readonly (readonly (string | null)[])[];
};
type Compared = Shown & { differing: readonly (readonly number[])[] };
type VerifyFaults = readonly (Fault & Range & { inTranslation: Maybe<true> })[];
type Verified = Range & {
  status:
    | 'agrees'
    | 'unspecified'
    | 'mismatch'
    | 'engine-error'
    | 'not-exercised'
    | 'not-checked'
    | 'check-written';
  diagnostics: VerifyFaults;
  datasets: { compared: number; exercised: number; skipped: number };
  givenTables: Texts;
  counterexample: Maybe<{
    tables: readonly (Shown & { name: string })[];
    expected: Compared;
    actual: Maybe<Compared>;
    script: string;
  }>;
  check: Maybe<string>;
};

export type Results = [
  Fits<Read<Diagnostic>, Fault & Range>,
  Fits<Read<Finding>, Found>,
  Fits<
    Read<Translation>,
    {
      sql: Maybe<string>;
      status: Grade;
      statements: readonly (Range & { status: Grade; diagnostics: Faults })[];
      diagnostics: Faults;
    }
  >,
  Fits<Read<CheckResult>, { findings: readonly Found[]; unchecked: number }>,
  Fits<RunOutcome['results'], readonly { columns: Texts; rows: readonly (readonly Json[])[] }[]>,
  Fits<Read<RunOutcome<string>>, { results: Texts; diagnostics: Faults }>,
  Fits<Read<Explanation>, { statements: readonly Explained[]; diagnostics: Faults }>,
  Fits<
    Read<Verification>,
    {
      ok: boolean;
      findings: readonly Verified[];
      diagnostics: VerifyFaults;
      inferredSchema: Maybe<string>;
      engine: Maybe<string>;
      seed: number;
      now: string;
    }
  >,
  Fits<Read<BuiltSql>, { sql: Maybe<string>; status: Grade; diagnostics: readonly Fault[] }>,
  // The builder's classes can be named, though they cannot be called.
  Fits<InstanceType<typeof Column>, Column>,
  Fits<Column[keyof Column], (...args: never[]) => Column>,
];

// What the options take.

type Feature = keyof NonNullable<DialectDescription['features']>;

const FEATURES: Feature[] = [
  'tumble',
  'hop',
  'cumulate',
  'session',
  'qualify',
  'ignoreNulls',
  'distinctOverWindow',
  'percentileOverWindow',
  'minByOverWindow',
  'modeOverWindow',
  'emptyFrame',
  'intervalFrame',
  'monthFrame',
  'decimalFrame',
  'constantWindowKey',
  'nullOrder',
  'percentile',
  'minBy',
  'mode',
  'groupingSets',
  'keyInExpression',
  'fullJoin',
  'unequalFullJoin',
  'qualifiedUsingColumn',
  'intersectAll',
  'nestedSetOperation',
  'filter',
  'structs',
  'lateralAlias',
  'stackedAlias',
  'aliasInOrderExpression',
  'semiJoin',
  'starExcept',
  'computedColumns',
  'replaceTable',
  'replaceView',
  'keepView',
  'temporaryTable',
  'temporaryView',
  'insertOverwrite',
];

const dialect: DialectDescription = {
  name: 'Ours',
  extends: 'postgres',
  features: { qualify: 'native', filter: 'rewritten', fullJoin: { refused: 'Ask us.' } },
  functions: { length: 'len', md5: null },
  reservedWords: ['top'],
  nulls: 'smallest',
};

const source = {
  from: 'databricks',
  schema: 'CREATE TABLE t (n INT, d DATE, x DOUBLE)',
  rowtime: 'd',
  proctime: 'd',
  variables: { least: '1' },
  ansi: false,
  functions: new Map([['ours', { name: 'theirs', returns: 'INT', aggregate: false }]]),
} as const;
/** Every key that is given is an option, and takes the value. */
type Takes<
  Options,
  Given extends Options & Record<Exclude<keyof Given, keyof Options>, never>,
> = Given;
type Setting =
  NonNullable<TranslateOptions['functions']> extends infer Either
    ? Either extends ReadonlyMap<string, infer It>
      ? It
      : never
    : never;
export type Options = [
  Takes<TranslateOptions, typeof source & { to: string }>,
  Takes<CheckOptions, typeof source>,
  Takes<RunOptions, typeof source>,
  Takes<ExplainOptions, typeof source>,
  Takes<VerifyOptions, typeof source & { to: string }>,
  Takes<Setting, { name: string; returns: string; aggregate: boolean }>,
  Takes<
    Partial<TranslateOptions>,
    { keywordCase: 'upper' | 'lower'; renames: Map<string, string> }
  >,
  Takes<
    Partial<CheckOptions>,
    { to: string | Texts; rules: Map<string, 'off' | 'on' | 'note' | 'warning' | 'error'> }
  >,
  Takes<
    Partial<RunOptions>,
    { dateOrder: 'dmy' | 'mdy'; decimalMark: 'point' | 'comma'; variables: Map<string, string> }
  >,
  Takes<Partial<VerifyOptions>, { engine: string; now: string | Date }>,
  Takes<Partial<DialectDescription>, { nulls: 'smallest' | 'largest' | 'last' }>,
];

const tables = { t: { columns: ['n', 'd', 'x'], rows: [[1, '01/02/2024', '1,5']] } };
const ranked = 'SELECT n FROM t WHERE n >= ${least} QUALIFY rank() OVER (ORDER BY n) = 1';

const translation: Translation = translate('SELECT ours(n) AS top FROM t WHERE n >= ${least}', {
  ...source,
  to: dialect,
  collation: true,
  strict: true,
  partial: true,
  keywordCase: 'lower',
  lineWidth: 60,
  renames: { t: 'u' },
});
const checked: CheckResult = check('SELECT rank() OVER () FROM t', {
  ...source,
  to: ['duckdb'],
  rules: { rejected: 'note' },
  batch: true,
  collation: true,
  renames: { t: 'u' },
});
const outcome: RunOutcome = run('SELECT d, x FROM t', {
  ...source,
  tables,
  dateOrder: 'dmy',
  decimalMark: 'comma',
});
const explanation: Explanation = explain(ranked, {
  ...source,
  to: { name: 'Ours', extends: 'postgres' },
});
const progress: Record<'line' | 'round' | 'rounds', number>[] = [];
const verification: Verification = await verify('SELECT n + 1 AS n FROM t', {
  ...source,
  to: 'duckdb',
  against: 'SELECT n + 2 AS n FROM u',
  tables,
  dateOrder: 'dmy',
  decimalMark: 'comma',
  emitCheck: false,
  collation: false,
  renames: { t: 'u' },
  seed: 7,
  rounds: 2,
  now: new Date(0),
  timeout: 60,
  signal: new AbortController().signal,
  onProgress: (step) => progress.push(step),
});

// The builder.

const n: ColumnLike = col('n');
const operands: Operand[] = [n, null, true, 1, 1n, 'text', new Date(0)];
const ignoreNulls: NullOptions = { ignoreNulls: true };
const ordered: WindowSpec = Window.partitionBy('k', [lit(1)]).orderBy(n.asc());
const whole = ordered.rowsBetween(Window.unboundedPreceding, Window.unboundedFollowing);
const windows: WindowSpec[] = [
  Window.orderBy(n.desc(), n.ascNullsFirst(), n.ascNullsLast()).partitionBy('k'),
  Window.rowsBetween(-1, Window.currentRow).orderBy([n.descNullsFirst(), n.descNullsLast()]),
  Window.rangeBetween(0, 1n).orderBy('n').rangeBetween(-1n, 0),
];
const { rowNumber, rank, denseRank, percentRank, cumeDist, ntile, lag, lead } = transom;
const { first, last, nthValue, count, sum, avg, min, max, minBy, maxBy } = transom;
const { stddev, variance, collectList, collectSet } = transom;
const columns: Column[] = [
  ...[rowNumber, rank, denseRank, percentRank, cumeDist].map((it) => it().over(ordered)),
  ...[ntile(2), lag('n'), lead(n, 1, 0, ignoreNulls)].map((it) => it.over(ordered)),
  ...[first('n'), last(n, ignoreNulls), nthValue(n, 2, ignoreNulls)].map((it) => it.over(whole)),
  ...[sum, avg, min, max, stddev, variance, collectList].map((it) => it('n').over(whole)),
  ...[count(), minBy('n', n), maxBy(n, 'n'), collectSet('k')].map((it) => it.over()),
  ...windows.map((window) => count('n').over(window)),
  n.plus(5).minus(1).multiply(n).divide(2),
  ...[n.equalTo(1), n.notEqual(1), n.lt(1), n.leq(1), n.gt(1), n.geq(1)],
];
const query: Query = table('shop', 't')
  .where(n.isNotNull().and(n.gt(0)).or(n.isNull()))
  .withColumn('k', lit('a'))
  .select(...columns.map((column, index) => column.as(`c${index}`)))
  .orderBy('c0');
const rows: Record<string, unknown>[] = query.evaluate([{ n: 1 }, { n: 3 }]);
const layout: ToSqlOptions = {
  to: dialect,
  schema: source.schema,
  collation: true,
  keywordCase: 'lower',
  lineWidth: 40,
};
const built: BuiltSql = table('t').select('n').toSql(layout);

function failureOf(work: () => unknown): string {
  try {
    return String(work());
  } catch (error) {
    if (error instanceof WindowError) return `${error.name satisfies 'WindowError'} ${error.code}`;
    return error instanceof OptionError ? 'OptionError' : String(error);
  }
}

export function misuse(): void {
  // @ts-expect-error A target is required.
  translate('SELECT 1', { from: 'flink' });
  // @ts-expect-error Only the builder makes columns.
  sum({} as Pick<Column, keyof Column>);
}

export const seen = {
  translation: translation.sql,
  findings: checked.findings.map(({ rule, severity }) => `${rule} ${severity}`),
  rows: outcome.results[0]?.rows,
  rewrites: explanation.statements[0]?.rewrites.map(({ feature }) => feature).includes('qualify'),
  verification: [verification.findings[0]?.status, verification.seed, progress[0]?.line],
  evaluated: rows.map((row) => JSON.stringify(Object.values(row))),
  built: built.sql,
  operands: operands.map((it) => n.equalTo(it)).length,
  features: FEATURES.map((feature) => {
    const to = { ...dialect, features: { [feature]: { refused: 'No.' } } };
    return translate('SELECT 1', { from: 'spark', to }).status;
  }).length,
  failures: [
    failureOf(() => run('SELECT 1', { from: 'cobol' })),
    failureOf(() => Window.rowsBetween(2, 1)),
    new WindowError('code', 'message').message,
    new OptionError('message').message,
  ],
};
