// The rules over the windows of PySpark's DataFrame API.
import type { SqlDocument } from '#document/document';
import { dataFrameWindows } from '#pyspark/index';
import type { Rule } from './rule.js';
import { runRules, type Report, type ScriptReports } from './run-rules.js';

const FILTER_LATER = 'Filter in a later step, after the window has been computed.';
const WHOLE_PARTITION = '.rowsBetween(Window.unboundedPreceding, Window.unboundedFollowing)';

/** By rule, where its own help speaks of SQL. */
const HELP: Readonly<Record<string, string>> = {
  'arbitrary-dedup': 'Order by what decides which row to keep, or use dropDuplicates.',
  'distinct-in-window': 'Use size(collect_set(...).over(...)), or approx_count_distinct.',
  'empty-frame': 'Put the earlier bound first.',
  'filter-changes-lag': FILTER_LATER,
  'filter-defeats-lag': FILTER_LATER,
  'frame-offset-type': 'Order by a number, such as col("ts").cast("long") or unix_date("day").',
  'frame-on-offset': 'Give it a window without rowsBetween or rangeBetween.',
  'frame-on-ranking': 'Give it a window without rowsBetween or rangeBetween.',
  'implicit-frame': 'Add .rangeBetween(Window.unboundedPreceding, Window.currentRow).',
  'implicit-null-order': 'Use asc_nulls_first() or desc_nulls_last().',
  'last-value-default-frame': `Add ${WHOLE_PARTITION}, or spell out the frame if this is what you mean.`,
  'misplaced-window': 'Compute it with withColumn, and filter on that column.',
  'missing-window-order': 'Add .orderBy(...) to the window.',
  'rows-over-dates': 'Use rangeBetween over a number of days, or join to a calendar first.',
  'running-total-ties':
    'Break the ties and use rowsBetween, or spell out rangeBetween if tied rows should share a total.',
  'window-ignores-zone':
    'Take the window over the column cast to "timestamp_ntz", with no hours in its startTime.',
};

export function checkDataFrames(
  document: SqlDocument,
  rules: readonly Rule[],
): Pick<ScriptReports, 'reports' | 'unseen'> {
  const windows = dataFrameWindows(document);
  if (windows === undefined) return { reports: [], unseen: [] };
  const { source, dialect, catalog } = document;
  const { reports, unseen } = runRules({ ...windows, source, dialect, catalog }, rules);
  return { reports: reports.map(forPython), unseen };
}

/** A rule's edits are SQL too. */
function forPython(report: Report): Report {
  const help = HELP[report.rule.name] ?? report.help;
  return { ...report, help, fix: undefined, suggestion: undefined };
}
