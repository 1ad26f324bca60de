// What a target can say beyond queries. Nothing is supported unless it is listed.
import type { Identity, SourceClause, SqlType } from '#ir/source-tree';
import type { Expression } from '#ir/target-tree';
import type { AlterRules } from './alter.js';
import type { DeploymentRules } from './deployment.js';
import type { ExportRules, ExternalTableRules, LoadRules } from './files.js';
import type { Site } from './target.js';

export interface StatementRules {
  /** Whether a clause or a whole statement of the source means the same here, and so stays. */
  readonly keeps?: (clause: SourceClause) => boolean;
  /** The source dialects whose statements it can run as they are written. */
  readonly ownDialects?: readonly string[];
  /** The words that their readers also take, and that it does not. Upper case. */
  readonly lackedWords?: readonly string[];
  readonly tables?: TableRules;
  readonly alter?: AlterRules;
  /** INSERT OVERWRITE DIRECTORY. */
  readonly exports?: ExportRules;
  /** Its statement that loads files into a table, where a query cannot read them. */
  readonly loads?: LoadRules;
  readonly externalTables?: ExternalTableRules;
  /** What to do about files that it can neither read in a query nor load as they are. */
  readonly filesHelp?: string;
  /** Whether DROP must say TEMPORARY to reach a temporary table or view. */
  readonly dropsTemporary?: boolean;
  /** The schema that holds the temporary tables and views, where it has a name. */
  readonly temporarySchema?: string;
  /** Whether a column rejects a number of a wider type than its own, whatever its value. */
  readonly rejectsWiderNumbers?: boolean;
  /** Whether CREATE OR REPLACE VIEW can only add columns at the end. */
  readonly keepsViewColumns?: boolean;
  /** Whether INSERT takes BY NAME. */
  readonly insertsByName?: boolean;
  /** Whether its INSERT OVERWRITE can read the table that it writes. */
  readonly overwritesOwnInput?: boolean;
  /**
   * The kinds of column to which the target does not convert a written value as Spark does, each
   * with what a value of unknown type gets.
   */
  readonly conversions?: Partial<Record<SqlType['kind'], Conversion>>;
  /** UPDATE and DELETE. */
  readonly changes?: ChangeRules;
  /** Where there is none, a MERGE becomes DELETE, UPDATE and INSERT. */
  readonly merge?: MergeRules;
  /** Where there is none, or the table may have no key to conflict on, an upsert is a MERGE. */
  readonly upserts?: UpsertRules;
  /** Whether it applies the changes of a table that it reads, as the source does. */
  readonly readsChangelogs?: boolean;
  readonly schemas?: SchemaRules;
  /** Where there are none, the body of a function is written out at each call. */
  readonly functions?: FunctionRules;
  /** With `tables`, each session variable is a temporary table of one value. */
  readonly variables?: VariableRules | 'tables';
  readonly deployment?: DeploymentRules;
}

export type Conversion = (value: Expression, type: SqlType, site: Site<Expression>) => Expression;

export interface TableRules {
  /** Whether a column can have a DEFAULT. Where it cannot, each INSERT gives the value. */
  readonly defaults?: boolean;
  /** Whether DEFAULT must stand before NOT NULL. */
  readonly defaultsFirst?: boolean;
  /** Whether it has GENERATED ALWAYS AS. Where it has not, each write gives the value. */
  readonly generated?: boolean;
  /** Whether that cannot read a later column whose default is more than a number or a boolean. */
  readonly generatesInOrder?: boolean;
  /** Whether it says `name AS value` for that, and stores nothing. */
  readonly computesWithAs?: boolean;
  /** The words for an identity column, if it can have this one, or a `sequence` as its default. */
  readonly identity?: ((identity: Identity) => string | undefined) | 'sequence';
  readonly checks?: boolean;
  /** What follows a primary key that rejects no rows, where there is such a thing. */
  readonly informationalKey?: '' | ' NOT ENFORCED';
  /** As `COMMENT 'x'`, with `=` for a table, as OPTIONS, or in COMMENT ON statements. */
  readonly comments?: 'clause' | 'equals' | 'options' | 'statement';
  /** Whether a view takes no comment. */
  readonly plainViews?: boolean;
}

export interface ChangeRules {
  /** Whether the changed table can have an alias. */
  readonly alias?: boolean;
  /** Whether WITH can stand before the statement, or before a MERGE. */
  readonly leadingWith?: boolean;
  readonly needsWhere?: boolean;
  /** How UPDATE reads a second table: with FROM after SET, or with JOIN before it. */
  readonly secondTable?: 'from' | 'join';
  /** Whether an assignment sees the values that those before it gave. */
  readonly assignsInOrder?: boolean;
  /**
   * What a subquery must read in place of the changed table: a `subquery` over it, or a `copy`
   * because it would see rows that have already changed.
   */
  readonly ownTable?: 'subquery' | 'copy';
  /** What the table must be, where not every table can be changed. */
  readonly requires?: string;
}

export interface MergeRules {
  /** Whether it has WHEN NOT MATCHED BY SOURCE. */
  readonly bySource?: boolean;
  /** Whether it fails where two rows of the source would delete one row. */
  readonly deletesOnce?: boolean;
  /** Whether it computes the values of every WHEN clause for every row, and so may fail on any. */
  readonly computesAllClauses?: boolean;
  /** The actions that take each column from the source's column of that name. */
  readonly all?: { readonly update: string; readonly insert: string };
  /** Whether those pass over the columns that the target does not have. */
  readonly ignoresExtraColumns?: boolean;
}

export interface UpsertRules {
  readonly clause: 'ON CONFLICT' | 'ON DUPLICATE KEY';
  /** The kinds of column that a primary key can have. */
  readonly keyTypes: readonly SqlType['kind'][];
  /** Whether the clause is taken for a join's condition where it follows FROM. */
  readonly needsWhere?: boolean;
}

export interface SchemaRules {
  readonly word: 'SCHEMA' | 'DATABASE';
  /** Whether DROP takes CASCADE. Where it does not, the tables go anyway. */
  readonly cascade?: boolean;
  /** Whether CASCADE is the default, and RESTRICT guards foreign keys but not the tables. */
  readonly restrictsKeysOnly?: boolean;
  /** Whether a schema's name can start with a catalog's. */
  readonly inCatalogs?: boolean;
  /** The words before the name that make a schema the current one. */
  readonly use: string;
  /** Whether that name is a string. */
  readonly useTakesText?: boolean;
  readonly useCatalog?: string;
  /** The schema that a session starts in. */
  readonly initial?: string;
}

export interface FunctionRules {
  /**
   * `macro` is CREATE MACRO ... AS, whose arguments are pasted into the body. The others end in
   * RETURN, but for `atomic` table functions, whose query stands in BEGIN ATOMIC.
   */
  readonly form: 'macro' | 'atomic' | 'return';
  readonly temporary?: boolean;
  readonly ifNotExists?: boolean;
}

export interface VariableRules {
  /** The words before the name, where a variable must be declared with its type. */
  readonly declare?: string;
  readonly set: string;
  /** The text that reads one, given its name as an identifier and as a string. */
  readonly read: (name: string, text: string) => string;
  /** Whether a value loses its type in a variable. */
  readonly untyped?: boolean;
}

/** For a target whose schemas lie in catalogs. */
export const CATALOG_SCHEMAS: SchemaRules = {
  word: 'SCHEMA',
  cascade: true,
  inCatalogs: true,
  use: 'USE ',
};

function countsFromOne({ start, step }: Identity): boolean {
  return start === 1n && step === 1n;
}

const ANY_BIGINT = ' MINVALUE -9223372036854775807 MAXVALUE 9223372036854775807';

/** The options of a standard sequence, which keeps to one side of zero unless it is told not to. */
export function sequenceOptions(identity: Identity): string {
  const { start, step } = identity;
  const bounds = start < 1n || step < 0n ? ANY_BIGINT : '';
  return countsFromOne(identity) ? '' : `START WITH ${start} INCREMENT BY ${step}${bounds}`;
}

/** For an engine whose identity columns can only count 1, 2, 3. */
export function countingIdentity(words: string): (identity: Identity) => string | undefined {
  return (identity) => (countsFromOne(identity) ? words : undefined);
}
