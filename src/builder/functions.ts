// The functions that can stand over a window, under the names that Spark's API gives them.
import type { Column, ColumnLike, Operand } from '#library/types/builder';
import type { NullOptions } from '#library/types/functions';
import type * as syntax from '#syntax/tree/index';
import { fromNode, operandNode, valueNode } from './column.js';
import { callNode, constantNode, STAR } from './syntax.js';

function apply(
  name: string,
  args: readonly syntax.Expression[],
  options: NullOptions = {},
): Column {
  return fromNode({ ...callNode(name, args), nulls: options.ignoreNulls ? 'ignore' : undefined });
}

function ofColumn(name: string): (column: ColumnLike) => Column {
  return (column) => apply(name, [valueNode(column)]);
}

function ofNothing(name: string): () => Column {
  return () => apply(name, []);
}

function offsetFunction(name: string) {
  return (
    column: ColumnLike,
    offset = 1,
    fallback: Operand = null,
    options?: NullOptions,
  ): Column => {
    const rest = fallback === null ? [] : [operandNode(fallback)];
    return apply(name, [valueNode(column), constantNode(offset), ...rest], options);
  };
}

export const rowNumber = ofNothing('row_number');
export const rank = ofNothing('rank');
export const denseRank = ofNothing('dense_rank');
export const percentRank = ofNothing('percent_rank');
export const cumeDist = ofNothing('cume_dist');

export function ntile(groups: number): Column {
  return apply('ntile', [constantNode(groups)]);
}

export const lag = offsetFunction('lag');
export const lead = offsetFunction('lead');

export function first(column: ColumnLike, options?: NullOptions): Column {
  return apply('first_value', [valueNode(column)], options);
}

export function last(column: ColumnLike, options?: NullOptions): Column {
  return apply('last_value', [valueNode(column)], options);
}

export function nthValue(column: ColumnLike, n: number, options?: NullOptions): Column {
  return apply('nth_value', [valueNode(column), constantNode(n)], options);
}

export function count(column: ColumnLike = '*'): Column {
  return apply('count', [column === '*' ? STAR : valueNode(column)]);
}

export const sum = ofColumn('sum');
export const avg = ofColumn('avg');
export const min = ofColumn('min');
export const max = ofColumn('max');
export const stddev = ofColumn('stddev');
export const variance = ofColumn('variance');
export const collectList = ofColumn('collect_list');
export const collectSet = ofColumn('collect_set');

export function minBy(column: ColumnLike, key: ColumnLike): Column {
  return apply('min_by', [valueNode(column), valueNode(key)]);
}

export function maxBy(column: ColumnLike, key: ColumnLike): Column {
  return apply('max_by', [valueNode(column), valueNode(key)]);
}
