import type { SourceDialect } from '../../../src/lower/source.js';
import { databricksSource } from '../../databricks/source/index.js';

/** Databricks SQL holds all of Spark's, so one reader serves both. */
export const sparkSource: SourceDialect = { ...databricksSource, name: 'spark' };
