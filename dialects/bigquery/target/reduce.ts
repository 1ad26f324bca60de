// A subquery cannot recurse, so an array is folded only where it is listed or is being summed.
import { isNeverNull } from '#common/aggregates';
import { asLambda, Elements } from '#common/elements';
import { unlessNull } from '#common/trees';
import { aggregate, call, caseWhen, integer } from '#ir/build';
import { sizeOf } from '#ir/facts';
import { isVolatile } from '#ir/inspect';
import type { Column, Expression } from '#ir/target-tree';
import { reads, replaceColumns } from '#rewrite/blocks/columns';
import type { Mapping } from '#target';

const LARGEST_UNROLLED = 500;

/** What a merge of the form `total + term` adds. */
function addedTerm(body: Expression, total: Column): Expression | undefined {
  const [first, second, third] = body.kind === 'call' && body.name === 'add' ? body.args : [];
  if (first === undefined || second === undefined || third !== undefined) return undefined;
  const isTotal = (it: Expression): boolean => it.kind === 'column' && it.column === total;
  const term = isTotal(first) ? second : isTotal(second) ? first : undefined;
  return reads(term, [total]) ? undefined : term;
}

export const reduce: Mapping<'arrayReduce'> = ([array, initial, merge], site) => {
  const { args, type } = site.node;
  const { parameters, body } = asLambda(args[2] ?? merge, site);
  const [total, element] = parameters;
  const refuse = (): never =>
    site.refuse('this fold of an array', 'Explode the array, and aggregate its rows.');
  if (total === undefined || element === undefined) return refuse();
  const [source] = args;
  if (source?.kind === 'call' && source.name === 'array' && !isVolatile(site.node)) {
    return source.args.reduce((soFar, next) => {
      const values = new Map<Column, Expression>().set(total, soFar).set(element, next);
      return sizeOf(soFar) > LARGEST_UNROLLED ? refuse() : replaceColumns(body, values);
    }, initial);
  }
  const term = addedTerm(body, total) ?? refuse();
  const sum = call('coalesce', [aggregate('sum', [term], type), integer(0)], type);
  const added = new Elements(array, site, element).aggregated(caseWhen(isNeverNull(term), sum));
  return unlessNull([array], call('add', [initial, added], type));
};
