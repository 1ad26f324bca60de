import { isCatalogued, outputColumns } from '#ir/inspect';
import type { Call, Column, Expression } from '#ir/target-tree';
import { nodesOf, queryOf } from '#ir/traverse';
import { reads } from '#rewrite/blocks/columns';
import type { Pass } from '#target';

function isInterval({ type }: Column | Expression): boolean {
  return type.kind === 'interval';
}

function readsInterval({ name, args }: Call): boolean {
  return (name === 'datePart' || !isCatalogued(name)) && args.some(isInterval);
}

export const intervalValues: Pass = {
  name: 'interval-values',
  summary:
    'Only refuses an interval that is stored, returned, taken apart or given to an unknown function, since intervals are plain numbers while the query runs.',
  phase: 'review',
  apply(statement, context) {
    const query = queryOf(statement);
    if (query === undefined) return;
    const help = 'Count in one unit instead, for example with timestampdiff.';
    const refuse = (what: string): never => context.refuse(statement.span, what, help);
    const output = outputColumns(query).find(isInterval);
    if (output !== undefined) refuse(`the interval ${output.name} as a result`);

    for (const node of nodesOf(query, 'table', 'call')) {
      const stored = node.kind === 'table' ? node.columns.filter(isInterval) : [];
      if (stored.length > 0 && reads(query, stored)) refuse('a stored interval');
      if (node.kind === 'call' && readsInterval(node)) refuse('this function of an interval');
    }
  },
};

export const intervalResults: Pass = {
  name: 'interval-results',
  summary:
    'Only refuses a result column that is an interval, which would come out as a bare number.',
  phase: 'review',
  apply(statement, context) {
    const query = queryOf(statement);
    if (!query || !outputColumns(query).some(isInterval)) return;
    const help = 'Count its units instead, with timestampdiff.';
    context.refuse(statement.span, 'an interval as a result', help);
  },
};
