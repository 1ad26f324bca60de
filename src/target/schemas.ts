// How a system prints its tables, for `--schema-dialect` to read them.
import type { SqlType } from '#ir/types';

export interface PrintedSchemas {
  /** The nearest grammar of node-sql-parser, which the command loads when it reads such a schema. */
  readonly grammar: 'bigquery' | 'mysql' | 'postgresql' | 'snowflake' | 'sqlite' | 'trino';
  /** The words that start an index among the columns. In lower case. */
  readonly indexWords?: readonly string[];
  /** Whether a plain TIMESTAMP is an instant. */
  readonly timestampIsZoned?: boolean;
  /** The types whose names mean something else in most systems. In lower case, without spaces. */
  readonly types?: Readonly<Record<string, SqlType>>;
}
