import type { DbtAdapter } from '#target';

export const dbt: DbtAdapter = {
  name: 'dbt-databricks',
  buildsOn: 'spark',
  materializations: [
    'incremental',
    'snapshot',
    'materialized_view',
    'streaming_table',
    'metric_view',
  ],
  strategies: [
    'append',
    'merge',
    'delete+insert',
    'insert_overwrite',
    'replace_where',
    'microbatch',
  ],
  byDefault: 'merge',
  overwrites: 'partitions',
  batches: 'time',
  matchesNullKeys: true,
  quotesKeys: true,
  formats: { byDefault: 'delta', changeable: ['delta', 'hudi'] },
  settings: `file_format location_root partition_by clustered_by buckets options tblproperties
    table_format include_full_name_in_path liquid_clustered_by auto_liquid_cluster zorder
    skip_optimize databricks_tags databricks_compute query_tags unique_tmp_table_suffix
    use_safer_relation_operations incremental_apply_config_changes view_update_via_alter
    persist_constraints schedule row_filter merge_with_schema_evolution target_alias source_alias
    matched_condition not_matched_condition skip_matched_step skip_not_matched_step
    not_matched_by_source_action not_matched_by_source_condition`.split(/\s+/),
};
