// Aggregates that depend on order, through a window over each group before it is aggregated.
import { caseWhen, copy, isNotNull, windowCall, windowSpec } from '#ir/build';
import { groupingKeys } from '#ir/inspect';
import type { Expression, Helper, Node } from '#ir/target-tree';
import { BIGINT } from '#ir/types';
import type { Feature, RowsCall } from '#target';
import { aggregatesIn, describeInName } from '../blocks/expressions.js';
import { rewriteClauses, type Helpers } from '../blocks/helpers.js';
import { eachBlock, eachWindowCall, rewriteOf, type Rewrite } from '../rewrite.js';
import { aggregateFrameValues } from '../windows/frame-values.js';
import { coversPartition } from '../windows/frames.js';
import { orderByKey } from '../windows/min-by.js';
import { percentileByPlace } from '../windows/percentile.js';
import { withoutGroupingSets } from './grouping.js';

type Expansion = (
  node: RowsCall,
  keys: readonly Expression[],
  helpers: Helpers,
  readBy: Helper['readBy'],
) => Expression;

function rewriteFor(
  feature: Feature,
  summary: string,
  names: readonly string[],
  expand: Expansion,
): Rewrite {
  const isChosen = (node: Node): node is RowsCall =>
    node.kind === 'aggregate' && names.includes(node.name);
  return rewriteOf(feature, {
    summary,
    occursIn: { aggregate: isChosen },
    apply: eachBlock((given, context) => {
      if (!aggregatesIn(given).some(isChosen)) return given;
      const select = withoutGroupingSets(given, context);
      const keys = groupingKeys(select.groupBy ?? []);
      return rewriteClauses(select, context, (node, helpers) =>
        isChosen(node) && !node.distinct ? expand(node, keys, helpers, 'rows') : node,
      );
    }),
  });
}

export const percentile = rewriteFor(
  'percentile',
  "Numbers each group's values in order, and weighs the ones beside the wanted place.",
  ['percentile', 'discretePercentile'],
  percentileByPlace,
);

const byBestKey: Expansion = (node, keys, helpers) => {
  const [value, key] = node.args;
  if (value === undefined || key === undefined) return node;
  const { bestFirst, ifKeyed } = orderByKey(node, key);
  const first = windowCall('first', [ifKeyed(value)], windowSpec(keys, [bestFirst]), node.type);
  const best = helpers.add(`best_${describeInName(value)}`, first, 'best_values', 'rows');
  return copy(node, { name: 'max', args: [best], filter: undefined });
};

export const minBy = rewriteFor(
  'minBy',
  'Sorts each group by the key, and takes the first value.',
  ['minBy', 'maxBy'],
  byBestKey,
);

const byFrequency: Expansion = (node, keys, helpers, readBy) => {
  const [given] = node.args;
  if (given === undefined) return node;
  const value = node.filter === undefined ? given : caseWhen(node.filter, given);
  const counted = windowCall('count', [value], windowSpec([...keys, value]), BIGINT);
  const frequency = helpers.add(`${describeInName(given)}_frequency`, counted, 'counted', readBy);
  const args = [given, caseWhen(isNotNull(value), frequency)];
  return copy(node, { name: 'maxBy', args, filter: undefined });
};

export const mode = rewriteFor(
  'mode',
  'Counts each value, and picks the one with the highest count.',
  ['mode'],
  byFrequency,
);

export const modeOverWindow = rewriteOf('modeOverWindow', {
  summary: 'Counts each value, and picks the one with the highest count.',
  ...eachWindowCall(
    ({ name }) => name === 'mode',
    (node, helpers, context) =>
      coversPartition(node.over)
        ? byFrequency(node, node.over.partitionBy, helpers, 'output')
        : aggregateFrameValues(node, 'mode', helpers, context),
  ),
});
