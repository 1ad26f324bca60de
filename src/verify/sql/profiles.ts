// What verify must know of a dialect's text, beyond the description that writes it.
import type { ScanRules } from '../../syntax/scanner.js';

export interface Profile extends ScanRules {
  /** Whether a CTE can read itself without the word RECURSIVE. */
  readonly implicitRecursion?: boolean;
  /** Whether one quoted name can hold a whole dotted path, and FROM can name a column's array. */
  readonly paths?: boolean;
  /** Times are stored as text, and decimals as floats. */
  readonly looseTypes?: boolean;
  /** The type of `CURRENT_TIMESTAMP`, where it is not the target's plain timestamp. */
  readonly instantType?: string;
  /** Whether a query can read a temporary table as often as it likes. */
  readonly temporaryTables?: boolean;
  /** Functions that reach beyond the query's own tables, to files, sessions or other servers. */
  readonly forbiddenFunctions?: RegExp;
}

const SPARK: Profile = {
  textQuotes: `'"`,
  backslashEscapes: true,
  escapeSwitch: 'r',
  nestedComments: true,
};

const POSTGRES_STYLE: Profile = {
  textQuotes: "'",
  escapeSwitch: 'e',
  dollarQuotes: true,
  nestedComments: true,
  instantType: 'TIMESTAMPTZ',
  temporaryTables: true,
};

const PROFILES: ReadonlyMap<string, Profile> = new Map<string, Profile>([
  ['duckdb', POSTGRES_STYLE],
  [
    'postgres',
    {
      ...POSTGRES_STYLE,
      forbiddenFunctions:
        /^(pg_(?!typeof$|input_is_valid$)|lo_|dblink|set_config$|ts_(stat|rewrite)$|.*_to_xml)/,
    },
  ],
  [
    'mysql',
    {
      textQuotes: `'"`,
      backslashEscapes: true,
      hashComments: true,
      spacedDashComments: true,
      forbiddenFunctions: /^(load_file|get_lock|sys_exec|sys_eval)$/,
    },
  ],
  [
    'sqlite',
    {
      textQuotes: "'",
      bracketNames: true,
      implicitRecursion: true,
      looseTypes: true,
      temporaryTables: true,
    },
  ],
  ['trino', { textQuotes: "'", instantType: 'TIMESTAMP(3) WITH TIME ZONE' }],
  ['spark', SPARK],
  ['databricks', SPARK],
  [
    'snowflake',
    {
      textQuotes: "'",
      backslashEscapes: true,
      dollarQuotes: true,
      implicitRecursion: true,
      instantType: 'TIMESTAMP_TZ',
    },
  ],
  [
    'bigquery',
    { ...SPARK, nestedComments: false, hashComments: true, paths: true, instantType: 'TIMESTAMP' },
  ],
]);

const STANDARD: Profile = { textQuotes: "'" };

export function profileOf(dialect: string): Profile {
  return PROFILES.get(dialect) ?? STANDARD;
}
