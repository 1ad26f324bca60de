// What each adapter does with a strategy is taken from its own macros.
import test from 'ava';
import { TARGET_NAMES } from '../../dialects/index.js';
import { adapted, incremental } from './support.js';

const OVERWRITE = "incremental_strategy='insert_overwrite'";
const READS_ITSELF = 'select id, d from events where d >= (select max(d) from {{ this }})';

test('partitions are replaced by delete+insert, keyed on their columns', (t) => {
  for (const to of ['duckdb', 'postgres', 'snowflake', 'trino']) {
    t.like(incremental(`${OVERWRITE}, partition_by=['d', 'id']`, to), {
      settings: "incremental_strategy='delete+insert', unique_key=['d', 'id']",
      doubts: ["assumed-config @ partition_by=['d', 'id']"],
    });
  }
});

test('a partition column that cannot be NULL needs no warning', (t) => {
  t.is(incremental(`${OVERWRITE}, partition_by='id'`, 'snowflake').status, 'exact');
});

test('a key and predicates that insert_overwrite ignores do not narrow the delete', (t) => {
  const settings = `${OVERWRITE}, unique_key='usr', incremental_predicates=['id > 1'], partition_by='id'`;
  t.is(
    incremental(settings, 'duckdb').settings,
    "incremental_strategy='delete+insert', unique_key=['id']",
  );
});

test('adapters with no strategies get just the key, in a form that they take', (t) => {
  const settings = `${OVERWRITE}, partition_by=['d', 'usr']`;
  t.is(incremental(settings, 'mysql').settings, "unique_key=['d', 'usr']");
  t.like(incremental(settings, 'sqlite'), {
    settings: `unique_key="quote(d) || ',' || quote(usr)"`,
    status: 'exact',
  });
});

test('partition columns from a variable become the key, and computed ones are refused', (t) => {
  t.like(incremental(`${OVERWRITE}, partition_by=var('p')`, 'snowflake'), {
    settings: "incremental_strategy='delete+insert', unique_key=var('p')",
    status: 'assumed',
  });
  t.is(incremental(`${OVERWRITE}, partition_by=['days(ts)']`, 'snowflake').status, 'refused');
});

test('BigQuery replaces the days of one DATE column, and nothing else', (t) => {
  t.is(
    incremental(`${OVERWRITE}, partition_by=['d']`, 'bigquery').settings,
    `${OVERWRITE}, partition_by={'field': 'd', 'data_type': 'date'}`,
  );
  for (const columns of ["'ts'", "'usr'", "['d', 'id']"]) {
    t.deepEqual(incremental(`${OVERWRITE}, partition_by=${columns}`, 'bigquery').doubts, [
      `config-not-on-target @ partition_by=${columns}`,
    ]);
  }
});

test("BigQuery never gets the source's form of partition_by", (t) => {
  const of = (columns) =>
    adapted(`materialized='table', partition_by=${columns}`, 'bigquery').settings;
  t.is(of("'d'"), "materialized='table', partition_by={'field': 'd', 'data_type': 'date'}");
  t.is(of("['usr']"), "materialized='table'");
});

test('no target gets insert_overwrite with partitions in silence, unless it means the same', (t) => {
  for (const to of TARGET_NAMES) {
    const { settings = '', status } = incremental(`${OVERWRITE}, partition_by=['usr']`, to);
    const isSame = to === 'spark' || to === 'databricks';
    t.is(settings.includes('insert_overwrite'), isSame, to);
    t.is(status === 'exact', isSame || to === 'sqlite', to);
  }
});

test('without partitions, every run replaces the table', (t) => {
  t.is(incremental(OVERWRITE, 'snowflake').settings, OVERWRITE);
  t.is(incremental(OVERWRITE, 'duckdb').settings, "materialized='table'");
  t.is(incremental(OVERWRITE, 'duckdb', { query: READS_ITSELF }).status, 'refused');
  // The model might inherit a partition_by.
  t.is(incremental(OVERWRITE, 'snowflake').status, 'assumed');
});

test("the source's default strategy is written out where the target's differs", (t) => {
  const of = (from, to) => incremental("unique_key='id'", to, { from }).settings;
  const merge = "incremental_strategy='merge', unique_key='id'";
  t.is(of('databricks', 'snowflake'), "unique_key='id'");
  t.is(of('databricks', 'trino'), merge);
  t.is(of('databricks', 'spark'), merge.replace(', ', ", file_format='delta', "));
  for (const to of ['duckdb', 'snowflake', 'databricks']) {
    t.is(of('spark', to), "incremental_strategy='append', unique_key='id'");
  }
  t.is(of('spark', 'trino'), "unique_key='id'");
});

test('an adapter that cannot be told to append loses the key instead', (t) => {
  const settings = "incremental_strategy='append', unique_key='id', alias='a'";
  t.is(incremental(settings, 'bigquery').settings, "incremental_strategy='merge', alias='a'");
  t.is(incremental(settings, 'mysql').settings, "alias='a'");
});

test('with no key, a model appends everywhere as it is', (t) => {
  for (const to of TARGET_NAMES.filter((name) => name !== 'flink')) {
    t.like(incremental("alias='a'", to), { settings: "alias='a'", said: [] }, to);
  }
});

test('only dbt-databricks matches NULL in a key', (t) => {
  const settings = "incremental_strategy='merge', unique_key=['id', 'usr']";
  t.deepEqual(incremental(settings, 'snowflake').doubts, [
    "assumed-config @ unique_key=['id', 'usr']",
  ]);
  t.deepEqual(incremental(settings, 'snowflake', { from: 'spark' }).said, []);
});

test('names in a key are quoted as the target needs', (t) => {
  const { settings } = incremental("unique_key=['`my id`', 'order']", 'snowflake');
  t.is(settings, `unique_key=['"my id"', '"ORDER"']`);
});

test('a merge of some columns is refused where rows can only be replaced', (t) => {
  const settings = "unique_key='id', merge_update_columns=['usr']";
  t.is(incremental(settings, 'snowflake').settings, settings);
  t.deepEqual(incremental(settings, 'mysql').doubts, [
    "config-not-on-target @ merge_update_columns=['usr']",
  ]);
});

test("a merge's conditions become dbt-duckdb's, and are refused elsewhere", (t) => {
  const settings = `incremental_strategy='merge', unique_key='id', target_alias='t', source_alias='s',
    matched_condition='s.usr <=> t.usr', skip_not_matched_step=true`;
  t.is(
    incremental(settings, 'duckdb').settings,
    "incremental_strategy='merge', unique_key='id', " +
      "merge_update_condition='DBT_INTERNAL_SOURCE.usr IS NOT DISTINCT FROM DBT_INTERNAL_DEST.usr', " +
      "merge_insert_condition='FALSE'",
  );
  t.is(incremental(settings, 'snowflake').status, 'refused');
  t.is(incremental("unique_key='id', skip_matched_step='false'", 'snowflake').status, 'exact');
});

test('rows that the model no longer gives are still deleted', (t) => {
  const { settings } = incremental(
    "unique_key='id', not_matched_by_source_action='delete'",
    'duckdb',
  );
  t.regex(settings, /merge_clauses=.*\{'by': 'source', 'action': 'delete'\}/);
});

test('replace_where becomes a hook that deletes, after the hooks that are there', (t) => {
  const settings = `incremental_strategy='replace_where', incremental_predicates=["usr = 'a'", "id > 1"]`;
  const hook = `"{% if is_incremental() %}DELETE FROM {{ this }} WHERE usr = 'a' AND id > 1{% endif %}"`;
  t.like(incremental(`${settings}, pre_hook='select 1'`, 'postgres'), {
    settings: `incremental_strategy='append', pre_hook=['select 1', ${hook}]`,
    status: 'exact',
  });
  t.is(incremental(settings, 'snowflake').status, 'assumed');
  t.is(incremental(settings, 'postgres', { query: READS_ITSELF }).status, 'refused');
});

test('replace_where takes predicates from a variable, which is not translated', (t) => {
  t.like(
    incremental("incremental_strategy='replace_where', incremental_predicates=[p]", 'duckdb'),
    {
      settings: `pre_hook="{% if is_incremental() %}DELETE FROM {{ this }} WHERE " ~ (p) ~ "{% endif %}", incremental_strategy='append'`,
      doubts: ['opaque-macro @ p'],
    },
  );
});

test('microbatch needs what each adapter finds a batch by', (t) => {
  const batches = "incremental_strategy='microbatch', event_time='ts', batch_size='day'";
  t.like(incremental(`${batches}, unique_key='id'`, 'duckdb'), {
    settings: batches,
    status: 'exact',
  });
  t.is(incremental(`${batches}, unique_key='id'`, 'postgres').status, 'assumed');
  t.regex(
    incremental(batches, 'bigquery').settings,
    /partition_by=\{'field': 'ts', 'data_type': 'datetime', 'granularity': 'day'\}/,
  );
  t.regex(
    incremental(batches, 'bigquery', { instants: 'zoned' }).settings,
    /'data_type': 'timestamp'/,
  );
  for (const to of ['postgres', 'mysql', 'spark'])
    t.is(incremental(batches, to).status, 'refused', to);
});

test('a strategy that cannot be read is never exact', (t) => {
  t.is(incremental("incremental_strategy=var('how')", 'snowflake').status, 'assumed');
  t.is(
    incremental("incremental_strategy='insert_overwrite' if x else 'merge'", 'snowflake').status,
    'refused',
  );
  t.deepEqual(adapted('**shared', 'snowflake').doubts, ['assumed-config @ **shared']);
});

test('a materialization that the target lacks becomes a table', (t) => {
  const table = "materialized='table'";
  t.like(adapted("materialized='materialized_view'", 'duckdb'), {
    settings: table,
    status: 'exact',
  });
  t.is(
    adapted("materialized='materialized_view'", 'postgres').settings,
    "materialized='materialized_view'",
  );
  t.like(adapted("materialized='streaming_table'", 'postgres'), {
    settings: table,
    status: 'assumed',
  });
  t.like(adapted("materialized='incremental'", 'flink'), { settings: table, status: 'assumed' });
  t.is(adapted("materialized='our_own'", 'duckdb').status, 'assumed');
});

test('with --partial, a refused model has no query for dbt to run', (t) => {
  const { sql } = incremental(`${OVERWRITE}, partition_by='usr'`, 'bigquery', { partial: true });
  t.notRegex(sql, /^select/im);
});
