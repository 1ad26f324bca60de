import type { Target } from '../../../src/target/target.js';
import { spark } from '../../spark/target/index.js';
import { databricksStatements } from './statements.js';

/** Spark with QUALIFY, and with Delta tables, which can be replaced in one step. */
export const databricks: Target = {
  ...spark,
  name: 'databricks',
  title: 'Databricks',
  statements: databricksStatements,
  features: { ...spark.features, qualify: 'native', replaceTable: 'native' },
};
