import type { SourceDialect } from '#lower/source';
import { databricksSource } from './databricks/source/index.js';
import { flinkSource } from './flink/source/index.js';
import { sparkSource } from './spark/source/index.js';

/** The dialects that transom reads, by the name that `--from` takes. */
export const SOURCES: ReadonlyMap<string, SourceDialect> = new Map([
  ['databricks', databricksSource],
  ['spark', sparkSource],
  ['flink', flinkSource],
]);
