import { groupingKeys } from '#ir/inspect';
import type { Column, Expression } from '#ir/source-tree';
import { rootOf } from '../../analysis/roots.js';
import type { Rule } from '../../rule.js';

export const groupedByOneBound: Rule = {
  name: 'grouped-by-one-bound',
  group: 'suspicious',
  summary: 'A window table is grouped by window_start or window_end alone.',
  reason: `Cumulating windows share their start, so grouping by it alone counts each row once
    for every step. With any window, a streaming job needs both bounds to know when a
    group is complete: otherwise it keeps every group for ever, and sends updates in
    place of final rows.`,
  example: {
    from: 'flink',
    bad: `SELECT window_start, SUM(amount) AS total
FROM TABLE(CUMULATE(TABLE events, DESCRIPTOR(ts), INTERVAL '1' HOUR, INTERVAL '1' DAY))
GROUP BY window_start`,
    good: `SELECT window_start, window_end, SUM(amount) AS total
FROM TABLE(CUMULATE(TABLE events, DESCRIPTOR(ts), INTERVAL '1' HOUR, INTERVAL '1' DAY))
GROUP BY window_start, window_end`,
  },
  *find(statement) {
    const { blocks, streams } = statement;
    for (const block of blocks) {
      const keys = groupingKeys(block.groupBy ?? []);
      const roots = keys.map((key) => rootOf(key, statement));
      const keyFor = (bound: Column): Expression | undefined =>
        keys[roots.findIndex((root) => root?.column === bound)];
      for (const table of new Set(roots.map((root) => root?.relation))) {
        if (table?.kind !== 'timeWindow' || table.writtenAs !== 'table') continue;
        const { start, end, last, shape } = table;
        const [startKey, endKey] = [keyFor(start), keyFor(end)];
        const key = startKey ?? endKey;
        if (key === undefined || (startKey && endKey)) continue;
        const mergesWindows = shape.kind === 'cumulate' && startKey && !(last && keyFor(last));
        if (!mergesWindows && !streams) continue;
        yield {
          span: key.span,
          message: mergesWindows
            ? 'Cumulating windows share their start, so this counts a row once for every step.'
            : 'With one bound this is no window aggregation: it keeps its state and sends updates.',
          help: 'Group by both window_start and window_end.',
        };
      }
    }
  },
};
