import { percentile } from '#rewrite/clauses/ordered-aggregates';
import { percentileOverWindow } from '#rewrite/windows/percentile';
import type { Pass } from '#target';

export const discretePercentiles: Pass = {
  name: 'discrete-percentiles',
  summary:
    "Flink's PERCENTILE always interpolates. Where a query has percentile_disc of a group, its " +
    "groups' percentiles are found by numbering the rows.",
  feature: 'percentile',
  phase: 'prepare',
  occursIn: { aggregate: ({ name }) => name === 'discretePercentile' },
  apply: percentile.apply,
};

export const discretePercentilesOverWindow: Pass = {
  name: 'discrete-percentiles-over-window',
  summary:
    "Flink's PERCENTILE always interpolates. Where a query has percentile_disc over a window, " +
    "its windows' percentiles are computed without it.",
  feature: 'percentileOverWindow',
  phase: 'prepare',
  occursIn: { window: ({ name }) => name === 'discretePercentile' },
  apply: percentileOverWindow.apply,
};
