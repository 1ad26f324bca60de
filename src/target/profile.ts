// What it takes to read anyone's SQL for a target, and for verify to run it.
import type { ScanRules } from '#text';
import type { Synonyms } from './synonyms.js';

export interface Profile extends ScanRules {
  readonly synonyms: Synonyms;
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
  /** Whether a write can end in RETURNING. */
  readonly returning?: boolean;
  /** Whether `DELETE FROM a USING ...` names `a` again after USING, where the tables are. */
  readonly deletesByAlias?: boolean;
  /** How much of a text column an index holds, where it cannot hold all. */
  readonly keyPrefix?: number;
  /** Functions that reach beyond the query's own tables, to files, sessions or other servers. */
  readonly forbiddenFunctions?: RegExp;
  /** The library that runs it inside transom's own process. */
  readonly embeddedEngine?: EmbeddedEngine;
  /** The library that reaches a server, whose URL starts with the target's name. */
  readonly serverDriver?: ServerDriver;
}

export type EmbeddedEngine = 'duckdb-node' | 'pglite' | 'sqlite-wasm';
export type ServerDriver = 'pg' | 'mysql2' | 'trino-http';
