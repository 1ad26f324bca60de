// Builds the calls of aggregates and window functions.
import { make } from '#ir/build';
import type { AggregateName, WindowFunctionName } from '#ir/catalogue/index';
import type { Aggregate, Expression, SortKey, SqlType, WindowSpec } from '#ir/source-tree';
import { AlreadyReported, type CallSite } from './call-site.js';
import { lowerExpression } from './expression.js';
import { sortKey } from './nodes.js';

type Options = Pick<Aggregate, 'distinct' | 'ignoreNulls' | 'orderBy'>;

/** An aggregate with the call's own DISTINCT, FILTER and OVER. */
export function overRows(
  site: CallSite,
  name: AggregateName,
  args: readonly Expression[],
  type: SqlType,
  { distinct = site.node.distinct, ignoreNulls, orderBy }: Options = {},
): Expression {
  const { over, filter } = site;
  const { span } = site.node;
  if (over === undefined) {
    return make.aggregate({ name, args, distinct, filter, ignoreNulls, orderBy, type, span });
  }
  if (orderBy !== undefined) {
    const message = `Cannot translate ${site.name} with an order of its own over a window.`;
    site.fail('unsupported-call', message, 'Put the order in the OVER clause.');
  }
  return make.window({ name, args, distinct, filter, ignoreNulls, over, type, span });
}

export function windowOf(site: CallSite): WindowSpec {
  if (site.over === undefined) throw new AlreadyReported();
  return site.over;
}

export function overWindow(
  site: CallSite,
  name: WindowFunctionName,
  args: readonly Expression[],
  type: SqlType,
  ignoreNulls = false,
): Expression {
  return make.window({ name, args, ignoreNulls, over: windowOf(site), type, span: site.node.span });
}

/** The keys of WITHIN GROUP, or of an ORDER BY among the arguments. */
export function innerOrder(site: CallSite): SortKey[] | undefined {
  const { node, context } = site;
  return node.orderBy?.items.map((item) =>
    sortKey(lowerExpression(item.expression, context), item),
  );
}

/** IGNORE NULLS, or TRUE as the argument at `flag`. */
export function ignoresNulls(site: CallSite, flag: number): boolean {
  return site.node.nulls === 'ignore' || (site.has(flag) && site.constantBoolean(flag));
}

/** Marks an estimate that is translated as the exact figure. */
export function warnOfEstimate(site: CallSite): void {
  const message = `${site.name} is translated as the exact figure, which ${site.engine} only estimates.`;
  const help =
    'Expect small differences on large groups, or use the exact aggregate in the source too.';
  site.warn('approximate-aggregate', message, help);
}
