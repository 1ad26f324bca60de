import type { Target } from '#target';
import { bigquery } from './bigquery/target/index.js';
import { databricks } from './databricks/target/index.js';
import { duckdb } from './duckdb/target/index.js';
import { flink } from './flink/target/index.js';
import { mysql } from './mysql/target/index.js';
import { postgres } from './postgres/target/index.js';
import { snowflake } from './snowflake/target/index.js';
import { SOURCES } from './sources.js';
import { spark } from './spark/target/index.js';
import { sqlite } from './sqlite/target/index.js';
import { trino } from './trino/target/index.js';

export { SOURCES };

const ALL = [duckdb, postgres, trino, spark, databricks, mysql, sqlite, flink, snowflake, bigquery];

export const TARGETS: ReadonlyMap<string, Target> = new Map(ALL.map((it) => [it.name, it]));

export const SOURCE_NAMES: readonly string[] = [...SOURCES.keys()];
export const TARGET_NAMES: readonly string[] = [...TARGETS.keys()];
