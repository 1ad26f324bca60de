// The SQL by which an adapter puts the new rows of an incremental run into the model's table.
import type { DbtAdapter } from '#target';
import { isTrue, itemsOf, textOf, type Value } from '../jinja/values.js';
import type { Context } from './context.js';

export const OLD = 'DBT_INTERNAL_DEST';
export const NEW = 'DBT_INTERNAL_SOURCE';

export interface Tables {
  readonly table: string;
  readonly newRows: string;
  /** In lower case, and so as `quote` takes them. */
  readonly columns: readonly string[];
  readonly quote: (name: string) => string;
}

interface Clause {
  readonly when: 'MATCHED' | 'NOT MATCHED' | 'NOT MATCHED BY SOURCE';
  readonly condition?: string;
}

/** One side's settings, as its adapter reads them. */
export class Strategy {
  readonly name: string;

  constructor(
    private readonly context: Context,
    private readonly adapter: DbtAdapter,
  ) {
    const named = adapter.strategies.length > 0 && this.text('incremental_strategy');
    const name = context.isIncrementalModel ? named || adapter.byDefault : 'table';
    const needsKey = name === 'delete+insert' || (name === 'merge' && this.hasPlainClauses);
    this.name = needsKey && this.list('unique_key').length === 0 ? 'append' : name;
  }

  /** The columns by which it finds the old rows, as they are written. */
  get key(): string[] {
    if (this.name === 'merge' || this.name === 'delete+insert') return this.list('unique_key');
    if (this.name !== 'insert_overwrite') return [];
    const partitions = this.list('partition_by');
    return partitions.length > 0 ? partitions : this.list('liquid_clustered_by');
  }

  get title(): string {
    return this.key.length === 0 ? this.name : `${this.name} by ${this.key.join(', ')}`;
  }

  /** All the SQL of its settings, each a column or a condition over the two tables. */
  get mentions(): { columns: string[]; conditions: string[] } {
    const columns = [
      ...this.key,
      ...this.list('merge_update_columns'),
      ...this.list('merge_exclude_columns'),
    ];
    const ofClauses = this.clauses.flatMap(({ condition }) => condition ?? []);
    const hasPredicates = /^(?:merge|replace_where)$/.test(this.name);
    return { columns, conditions: hasPredicates ? [...this.predicates, ...ofClauses] : [] };
  }

  /** Why verify cannot write it as SQL, if so. */
  get obstacle(): string | undefined {
    if (!/^(?:append|merge|delete\+insert|insert_overwrite|replace_where|table)$/.test(this.name)) {
      return `verify does not know what the strategy ${this.name} does`;
    }
    const action = this.own('not_matched_by_source_action');
    const actions = this.writtenClauses.map(
      (it) => `${textOf(it.get('action'))} ${textOf(it.get('mode'))}`,
    );
    const isKnown =
      (action === undefined || /^\s*delete\s*$/i.test(action)) &&
      actions.every((it) => /^(?:(?:update|insert) by_name|delete )$/.test(it)) &&
      ['merge_update_set_expressions', 'merge_on_using_columns'].every(
        (it) => !isTrue(this.context.setting(it)),
      );
    return isKnown ? undefined : 'verify does not know what these merge clauses do';
  }

  /** As one statement of the source, whose table is partitioned by the key. */
  inSource(tables: Tables): string {
    const { table } = tables;
    if (this.name === 'merge') return this.merge(tables);
    if (this.name === 'replace_where' && this.predicates.length > 0) {
      return `INSERT INTO ${table} REPLACE WHERE ${all(this.predicates)} ${newRowsOf(tables)}`;
    }
    const overwrites = this.name === 'delete+insert' || this.name === 'insert_overwrite';
    return `INSERT ${overwrites ? 'OVERWRITE' : 'INTO'} ${table} ${newRowsOf(tables)}`;
  }

  onTarget(tables: Tables): string[] {
    const { table, newRows, columns, quote } = tables;
    if (this.name === 'merge') return [this.merge(tables)];
    const insert = `INSERT INTO ${table} (${columns.map(quote).join(', ')}) ${newRowsOf(tables)}`;
    if (this.name === 'table') return [`DELETE FROM ${table}`, insert];
    if (this.name !== 'delete+insert') return [insert];
    const key = this.key.join(', ');
    const conditions = [`(${key}) IN (SELECT ${key} FROM ${newRows})`, ...this.predicates];
    const alias = this.predicates.length > 0 ? ` AS ${OLD}` : '';
    return [`DELETE FROM ${table}${alias} WHERE ${all(conditions)}`, insert];
  }

  /** The hooks that delete the model's own rows first, as the translation of `replace_where` has. */
  get deletions(): string[] {
    const hooks = ['pre_hook', 'pre-hook'].flatMap((name) => asList(this.context.setting(name)));
    return hooks
      .map((hook) => textOf(hook instanceof Map ? hook.get('sql') : hook))
      .filter((hook) => /\bDELETE FROM \{\{ this \}\}/i.test(hook))
      .map((hook) => this.context.renderHook(hook));
  }

  get aliases(): { old: string; fresh: string } {
    return { old: this.own('target_alias') ?? OLD, fresh: this.own('source_alias') ?? NEW };
  }

  private merge({ table, newRows, columns, quote }: Tables): string {
    const { old, fresh } = this.aliases;
    const keys = this.key.map((name) => `${fresh}.${name} = ${old}.${name}`);
    const on = all([...(keys.length > 0 ? keys : ['FALSE']), ...this.predicates]);
    const only = this.list('merge_update_columns').map(plainName);
    const except = this.list('merge_exclude_columns').map(plainName);
    const updated = columns.filter((it) =>
      only.length > 0 ? only.includes(it) : !except.includes(it),
    );
    const valueOf = (name: string): string => `${fresh}.${quote(name)}`;
    const actions = {
      MATCHED: `UPDATE SET ${updated.map((it) => `${quote(it)} = ${valueOf(it)}`).join(', ')}`,
      'NOT MATCHED': `INSERT (${columns.map(quote).join(', ')}) VALUES (${columns.map(valueOf).join(', ')})`,
      'NOT MATCHED BY SOURCE': 'DELETE',
    };
    const clauses = this.clauses.map(
      ({ when, condition }) =>
        `WHEN ${when}${condition ? ` AND (${condition})` : ''} THEN ${actions[when]}`,
    );
    return [`MERGE INTO ${table} AS ${old} USING ${newRows} AS ${fresh} ON ${on}`, ...clauses].join(
      '\n',
    );
  }

  private get hasPlainClauses(): boolean {
    return this.clauses.length === 2 && this.clauses.every(({ condition }) => !condition);
  }

  private get clauses(): Clause[] {
    if (this.writtenClauses.length > 0) {
      return this.writtenClauses.map((it) => {
        const action = it.get('action');
        const when =
          action === 'update'
            ? 'MATCHED'
            : action === 'insert'
              ? 'NOT MATCHED'
              : 'NOT MATCHED BY SOURCE';
        return { when, condition: all(asList(it.get('condition')).map(textOf)) };
      });
    }
    const step = (when: Clause['when'], name: string, other: string): Clause[] =>
      /^true$/i.test(this.own(`skip_${name}_step`) ?? '')
        ? []
        : [{ when, condition: this.own(`${name}_condition`) ?? this.own(other) }];
    return [
      ...step('MATCHED', 'matched', 'merge_update_condition'),
      ...step('NOT MATCHED', 'not_matched', 'merge_insert_condition'),
      ...(this.own('not_matched_by_source_action')
        ? step('NOT MATCHED BY SOURCE', 'not_matched_by_source', '')
        : []),
    ];
  }

  private get writtenClauses(): Map<Value, Value>[] {
    const written =
      this.adapter.settings.includes('merge_clauses') && this.context.setting('merge_clauses');
    if (!(written instanceof Map)) return [];
    return [...written.values()].flatMap(asList).filter((it) => it instanceof Map);
  }

  private get predicates(): string[] {
    const given = this.list('predicates');
    return given.length > 0 ? given : this.list('incremental_predicates');
  }

  /** A setting that not every adapter reads. */
  private own(name: string): string | undefined {
    return this.adapter.settings.includes(name) ? this.text(name) : undefined;
  }

  private text(name: string): string | undefined {
    return this.list(name)[0];
  }

  private list(name: string): string[] {
    return asList(this.context.setting(name)).map(textOf);
  }
}

function asList(value: Value | undefined): Value[] {
  if (value === undefined || !isTrue(value)) return [];
  return Array.isArray(value) ? itemsOf(value) : [value];
}

function all(conditions: readonly string[]): string {
  return conditions.map((it) => `(${it})`).join(' AND ');
}

function newRowsOf({ newRows, columns, quote }: Tables): string {
  return `SELECT ${columns.map(quote).join(', ')} FROM ${newRows}`;
}

export function plainName(written: string): string {
  return written
    .trim()
    .replace(/^[`"](.*)[`"]$/, '$1')
    .toLowerCase();
}
