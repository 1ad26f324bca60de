import { rowPicker, STANDARD_AGGREGATES, wideSum, withValue } from '#common/aggregates';
import { arrowLambda } from '#common/lambdas';
import { asFloat, namedAggregate, overSameRows } from '#common/trees';
import { caseWhen, copy, integer, test } from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { BIGINT, sameType } from '#ir/types';
import { castTo, fn, keyword, rawText, typed } from '#target';
import type { AggregateMapping, AggregateMappings, RowsCall, Site } from '#target';
import { withoutNulls } from './collections.js';

/** The values that are not NULL. Over a window, where there is no FILTER, it may be empty. */
function presentValues(value: Expression, site: Site<RowsCall>): Expression {
  const { node } = site;
  if (node.kind === 'aggregate') return overSameRows(withValue(node, value), 'array_agg', [value]);
  const all = overSameRows(copy(node, { distinct: false }), 'array_agg', [value]);
  const present = mayBeNull(value) ? withoutNulls(all, site) : all;
  return node.distinct ? fn('array_distinct', present) : present;
}

function groupedPicker(position: 1 | -1): AggregateMapping<'first'> {
  return ([value], { node }) => {
    const rows = copy(node, { ignoreNulls: false });
    const skipsNulls = node.ignoreNulls === true || !mayBeNull(value);
    if (skipsNulls && position === 1) return overSameRows(rows, 'any_value', [value]);
    const values = overSameRows(skipsNulls ? withValue(rows, value) : rows, 'array_agg', [value]);
    return fn('element_at', values, integer(position));
  };
}

const bitXorAll: AggregateMapping<'bitXorAll'> = ([value], site) => {
  const pair = ['a', 'b'].map((name) => rawText(site.freshName(name)));
  const xor = arrowLambda(pair, fn('bitwise_xor', ...pair));
  const args = [castTo(BIGINT, value), castTo(BIGINT, integer(0)), xor, xor];
  return overSameRows(site.node, 'reduce_agg', args, BIGINT);
};

/** Given anything but doubles, Trino picks the form of these functions that computes in REAL. */
function ofDoubles(spelling: string): AggregateMapping<'covarianceSample'> {
  return (args, { node }) => overSameRows(node, spelling, args.map(asFloat));
}

export const AGGREGATES: AggregateMappings = {
  ...STANDARD_AGGREGATES,
  countIf: namedAggregate('count_if'),
  sum: wideSum,
  // An average of decimals has their scale, and rounds as the source's does.
  average: ([value], { node }) => {
    const { type } = node;
    const hasFraction = value.type.kind === 'decimal' || value.type.kind === 'float';
    const needsCast = type.kind === 'decimal' || (hasFraction && !sameType(value.type, type));
    return overSameRows(node, 'avg', [needsCast ? castTo(type, value) : value]);
  },
  covarianceSample: ofDoubles('covar_samp'),
  covariancePopulation: ofDoubles('covar_pop'),
  correlation: ofDoubles('corr'),
  minBy: namedAggregate('min_by'),
  maxBy: namedAggregate('max_by'),
  first: rowPicker('first_value', groupedPicker(1)),
  last: rowPicker('last_value', groupedPicker(-1)),
  bitAndAll: namedAggregate('bitwise_and_agg', BIGINT),
  bitOrAll: namedAggregate('bitwise_or_agg', BIGINT),
  bitXorAll,
  collect: ([value], site) => fn('coalesce', presentValues(value, site), keyword('ARRAY[]')),
  collectWithNulls: namedAggregate('array_agg'),
  // listagg takes no window, and fails beyond a megabyte.
  joinText: ([value, separator], site) => {
    const { node } = site;
    const joined = typed(node.type, fn('array_join', presentValues(value, site), separator));
    if (node.kind === 'aggregate') return joined;
    const count = overSameRows(copy(node, { distinct: false }), 'count', [value], BIGINT);
    return caseWhen(test('greater', count, integer(0)), joined);
  },
};
