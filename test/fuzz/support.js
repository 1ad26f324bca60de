import { schemaOf, tablesFor } from '../../golden/support/tables.js';
import { catalogOf } from '../../src/document/read-source.js';

/** The golden tables' definitions by source, read once. */
export const CATALOGS = {
  databricks: catalogOf({ from: 'databricks', schema: schemaOf('databricks') }),
  flink: catalogOf({ from: 'flink', schema: schemaOf('flink') }),
};

/** Their rows, as `run` takes them. */
export const ROWS = { databricks: tablesFor('databricks'), flink: tablesFor('flink') };
