// Aggregates, and the window functions that pick a value. Most keep the type of their argument.
import { call, caseWhen, integer, test } from '#ir/build';
import type { Expression } from '#ir/source-tree';
import { arrayType, BIGINT, decimalType, DOUBLE, MAX_DECIMAL_PRECISION } from '#ir/types';
import type { DecimalType } from '#ir/types';
import { arithmetic, type Operation } from '#lower/scalar/arithmetic';
import type { CallSite } from '#lower/scalar/call-site';
import { widen } from '#lower/scalar/conversion';
import { aggregating, windowed } from '#lower/scalar/definition';
import type { FunctionDefinition, FunctionGroup } from '#lower/scalar/definition';
import { joining } from '#lower/scalar/functions/aggregates';
import { offsetCall } from '#lower/scalar/functions/windows';
import { isUnknown, plus, real } from '#lower/scalar/nodes';
import { innerOrder, overRows } from '#lower/scalar/over-rows';
import { assume } from '#lower/scalar/report';

type Spread = 'stddevSample' | 'stddevPopulation' | 'varianceSample' | 'variancePopulation';

function averageType({ scale }: DecimalType): DecimalType {
  return decimalType(MAX_DECIMAL_PRECISION, Math.max(scale, 6));
}

function sum(site: CallSite, value: Expression): Expression {
  const { type } = value;
  const result = type.kind === 'decimal' ? decimalType(MAX_DECIMAL_PRECISION, type.scale) : type;
  return overRows(site, 'sum', [value], result);
}

function average(site: CallSite): Expression {
  const value = site.number(0);
  const { type } = value;
  if (type.kind === 'integer') return overRows(site, 'truncatedAverage', [value], type);
  if (type.kind === 'decimal') return overRows(site, 'average', [value], averageType(type));
  if (isUnknown(value)) assume(value, 'a DOUBLE', site.context);
  const mean = overRows(site, 'average', [value], DOUBLE);
  return isUnknown(value) ? mean : widen(mean, type);
}

/** Flink works this out from sums, and each of its divisions truncates or rounds. */
function exactVariance(site: CallSite, value: Expression, isSample: boolean): Expression {
  const apply = (operation: Operation, left: Expression, right: Expression): Expression =>
    arithmetic(operation, left, right, site.context, true);
  const wide = value.type.kind === 'integer' ? widen(value, BIGINT) : value;
  const [total, squares] = [sum(site, wide), sum(site, apply('multiply', wide, wide))];
  const count = overRows(site, 'count', [value], BIGINT);
  const correction = apply('divide', apply('multiply', total, total), count);
  const divisor = isSample ? plus(count, -1) : count;
  return apply('divide', apply('subtract', squares, correction), divisor);
}

function spread(name: Spread): FunctionDefinition {
  return aggregating(1, (site) => {
    const value = site.number(0);
    const { type } = value;
    if (isUnknown(value)) assume(value, 'a DOUBLE', site.context);
    if (site.node.distinct && type.kind !== 'float' && type.kind !== 'unknown') {
      const message = `Cannot translate ${site.name} of distinct integers or decimals.`;
      site.fail('unsupported-call', message, 'Cast the argument to DOUBLE.');
    }
    if (type.kind !== 'integer' && type.kind !== 'decimal') {
      const result = overRows(site, name, [site.double(0)], DOUBLE);
      return isUnknown(value) ? result : widen(result, type);
    }
    const variance = exactVariance(site, value, name.endsWith('Sample'));
    if (name.startsWith('variance')) return variance;
    const root = real('sqrt', widen(variance, DOUBLE));
    return type.kind === 'integer' ? call('floor', [root], type) : widen(root, averageType(type));
  });
}

/** These always pass over NULLs. */
function picking(name: 'first' | 'last'): FunctionDefinition {
  const lower = (site: CallSite): Expression => {
    const ignoreNulls = site.node.nulls !== 'respect';
    return overRows(site, name, [site.value(0)], site.value(0).type, { ignoreNulls });
  };
  return aggregating(1, lower, { treatsNulls: true });
}

function collect(site: CallSite): Expression {
  const value = site.value(0);
  const type = arrayType(value.type);
  const options = { orderBy: innerOrder(site) };
  if (site.node.nulls !== 'ignore')
    return overRows(site, 'collectWithNulls', [value], type, options);
  const hasAny = test('greater', overRows(site, 'count', [value], BIGINT), integer(0));
  return caseWhen(hasAny, overRows(site, 'collect', [value], type, options));
}

function offsetFunction(name: 'lag' | 'lead'): FunctionDefinition {
  const lower = (site: CallSite): Expression => {
    if (site.node.nulls === 'ignore') {
      const message = `Flink reads IGNORE NULLS on ${site.name} but does not act on it, so it is dropped.`;
      const help = 'To skip NULLs, use LAST_VALUE over the rows before this one.';
      site.warn('ignore-nulls-has-no-effect', message, help);
    }
    return offsetCall(site, name, false);
  };
  return windowed([1, 3], lower, { treatsNulls: true });
}

export const FLINK_AGGREGATES: FunctionGroup = {
  sum: aggregating(1, (site) => sum(site, site.number(0))),
  avg: aggregating(1, average),
  'stddev stddev_samp': spread('stddevSample'),
  stddev_pop: spread('stddevPopulation'),
  'variance var_samp': spread('varianceSample'),
  var_pop: spread('variancePopulation'),
  first_value: picking('first'),
  last_value: picking('last'),
  listagg: joining(','),
  array_agg: aggregating(1, collect, { treatsNulls: true, ordered: true }),
  lag: offsetFunction('lag'),
  lead: offsetFunction('lead'),
};
