// What a dialect's dbt adapter does with a model's settings.

export type DbtStrategy =
  'append' | 'merge' | 'delete+insert' | 'insert_overwrite' | 'replace_where' | 'microbatch';

export interface DbtAdapter {
  /** Such as `dbt-duckdb`. */
  readonly name: string;
  /** The dialect whose adapter's macros serve where it has none of its own. */
  readonly buildsOn?: string;
  /** Besides `view`, `table` and `ephemeral`, which all have. */
  readonly materializations: readonly string[];
  /** The values of `incremental_strategy`. With none, the adapter ignores that setting. */
  readonly strategies: readonly DbtStrategy[];
  /** What it does with a `unique_key` and no strategy. With neither, every adapter appends. */
  readonly byDefault: 'append' | 'merge' | 'delete+insert';
  /**
   * What `insert_overwrite` replaces: the `partitions` that have the new rows' values, the `periods`
   * of one column of time that they fall in, or the whole `table`.
   */
  readonly overwrites?: 'partitions' | 'periods' | 'table';
  /** With `periods`: the `data_type` that the source's timestamps have in `partition_by`. */
  readonly timestampType?: string;
  /** The same for an instant, where that has the zoned type. Set by `withInstants`. */
  readonly instantType?: string;
  /** How `microbatch` finds the old rows of a batch: by their `time`, by `key`, or as above. */
  readonly batches?: 'time' | 'key' | 'overwrite';
  /** Whether a NULL in a `unique_key` matches another. */
  readonly matchesNullKeys?: boolean;
  /** Whether it puts the names in a `unique_key` in quotes itself. */
  readonly quotesKeys?: boolean;
  /** One value that stands for several columns, NULLs included, where a key cannot be a list. */
  readonly keyOf?: (columns: readonly string[]) => string;
  /** Whether a hook is undone if its model fails. */
  readonly hooksRollBack?: boolean;
  /** The `file_format` of a table that names none, and those in which rows can be changed. */
  readonly formats?: { readonly byDefault: string; readonly changeable: readonly string[] };
  /** The settings that it reads, of those that not every adapter has. */
  readonly settings: readonly string[];
}
