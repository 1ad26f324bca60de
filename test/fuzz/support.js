import { schemaOf, TABLES } from '../../golden/support/tables.js';
import { catalogOf } from '../../src/document/read-source.js';

/** The golden tables' definitions by source, read once. */
export const CATALOGS = {
  databricks: catalogOf({ from: 'databricks', schema: schemaOf('databricks') }),
  flink: catalogOf({ from: 'flink', schema: schemaOf('flink') }),
};

/** Their rows, as `run` takes them. */
export const ROWS = new Map(
  TABLES.map(({ name, columns, rows }) => [name, { columns: columns.map((it) => it.name), rows }]),
);
